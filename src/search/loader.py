"""Compiling the kernel once, and loading it from the user's cache ever after."""

import hashlib
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, cast

from platformdirs import user_cache_path

from ..domain.limits import OutOfTime

Kernel = Callable[[Any, int, int], int]

_SOURCES = Path(__file__).parent / "kernel"


def is_loaded() -> bool:
    return kernel.cache_info().currsize > 0


def is_compiled() -> bool:
    return is_loaded() or any(_cache_folder().glob("*/*.nbc"))


def compile_apart(stop: threading.Event) -> None:
    """Fill the cache from another process, which a stop can end at once. Failing that, compile here."""
    if _can_cache():
        command = [sys.executable, "-c", f"from {__name__} import kernel; kernel()"]
        quiet = subprocess.DEVNULL
        with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet) as compiler:
            try:
                while compiler.poll() is None and not stop.wait(0.05):
                    pass
            finally:
                compiler.kill()
    if stop.is_set():
        raise OutOfTime
    if not is_compiled():
        kernel()


@cache
def kernel() -> Kernel:
    import numba

    from .kernel.entry import execute
    from .kernel.records import ROOT

    signature = numba.int64(numba.from_dtype(ROOT)[::1], numba.int64, numba.int64)
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(_cache_folder())
    try:
        return cast(Kernel, numba.njit(signature, nogil=True, cache=_can_cache())(execute))
    finally:
        config.CACHE_DIR = usual


def _cache_folder() -> Path:
    """Numba watches only the entry point's file for changes, so the folder's name stands for all of them."""
    files = [(str(path), path.stat().st_mtime, path.stat().st_size) for path in sorted(_SOURCES.glob("*.py"))]
    stamp = hashlib.sha256(repr((files, sys.version, version("numba"))).encode()).hexdigest()[:16]
    home = os.environ.get("HORARIUM_CACHE_DIR") or user_cache_path("horarium", appauthor=False)
    return Path(home) / f"kernel-{stamp}"


def _can_cache() -> bool:
    try:
        _cache_folder().mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(_cache_folder(), os.W_OK)
