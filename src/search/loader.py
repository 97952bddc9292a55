"""Compiling the kernel once, and loading it from the user's cache ever after."""

import contextlib
import ctypes
import hashlib
import os
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import llvmlite.binding as llvm
from platformdirs import user_cache_path

from ..runtime.limits import OutOfTime
from .machine import ENTRY, processor, this_machine

_HERE = Path(__file__).parent
_SEAL = hashlib.sha256().digest_size
# Numba's convention: a status is returned, and the first two arguments take the result and any exception.
_CALL = ctypes.CFUNCTYPE(ctypes.c_int32, *[ctypes.c_void_p] * 3, ctypes.c_int64, ctypes.c_int64)


class Kernel:
    """The loaded code. A call releases Python's lock, so searches run side by side."""

    def __init__(self, code: bytes) -> None:
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), this_machine())
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        self._engine.finalize_object()
        self._execute = _CALL(self._engine.get_function_address(ENTRY))

    def __call__(self, root_address: int, command: int, count: int) -> int:
        result, exception = ctypes.c_int64(), ctypes.c_void_p()
        if self._execute(ctypes.byref(result), ctypes.byref(exception), root_address, command, count):
            raise RuntimeError("The search kernel failed, which is a bug.")
        return result.value


_loaded: dict[bool, Kernel] = {}


def is_compiled(with_rosters: bool) -> bool:
    """Whether that build of the kernel is loaded or in the cache, and so is to be had at once."""
    return with_rosters in _loaded or _cached_code(with_rosters) is not None


def compile_apart(with_rosters: bool, stop: threading.Event) -> None:
    """Fill the cache from another process, which a stop can end at once. Failing that, compile here."""
    if _can_cache():
        command = [sys.executable, "-c", f"from {__name__} import kernel; kernel({with_rosters})"]
        quiet = subprocess.DEVNULL
        with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet) as compiler:
            try:
                while compiler.poll() is None and not stop.wait(0.05):
                    pass
            finally:
                compiler.kill()
    if stop.is_set():
        raise OutOfTime
    if not is_compiled(with_rosters):
        kernel(with_rosters)


def kernel(with_rosters: bool) -> Kernel:
    """The kernel for a plain grid, or the one with rosters. Each is compiled only when it is first needed."""
    if with_rosters not in _loaded:
        if (code := _cached_code(with_rosters)) is None:
            from .compiler import machine_code

            _keep(_cache_file(with_rosters), code := machine_code(with_rosters))
        _loaded[with_rosters] = Kernel(code)
    return _loaded[with_rosters]


def _cache_folder() -> Path:
    return Path(os.environ.get("HORARIUM_CACHE_DIR") or user_cache_path("horarium", appauthor=False))


def _cache_file(with_rosters: bool) -> Path:
    """Named after the sources and the processor, since computers may share a home folder."""
    sources = [path.read_bytes() for path in (_HERE / "compiler.py", *sorted(_HERE.glob("kernel/*.py")))]
    facts = (sources, with_rosters, llvm.llvm_version_info, llvm.get_process_triple(), processor())
    return _cache_folder() / f"kernel-{hashlib.sha256(repr(facts).encode()).hexdigest()[:16]}.bin"


def _cached_code(with_rosters: bool) -> bytes | None:
    """None also if the file is damaged, since running it would crash the program."""
    try:
        sealed = _cache_file(with_rosters).read_bytes()
    except OSError:
        return None
    return sealed[_SEAL:] if hashlib.sha256(sealed[_SEAL:]).digest() == sealed[:_SEAL] else None


def _keep(file: Path, code: bytes) -> None:
    with contextlib.suppress(OSError):  # without a cache, the next run only has to compile again
        _cache_folder().mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=_cache_folder(), delete=False) as draft:
            draft.write(hashlib.sha256(code).digest() + code)
        Path(draft.name).replace(file)


def _can_cache() -> bool:
    try:
        _cache_folder().mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(_cache_folder(), os.W_OK)
