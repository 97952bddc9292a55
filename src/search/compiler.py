"""Turns the kernel into machine code that runs without Numba, whose import alone takes most of a second."""

import importlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import llvmlite.binding as llvm
import numba

from .kernel import build, records
from .machine import ENTRY, this_machine


def machine_code(with_rosters: bool) -> bytes:
    """An object file whose only symbol is ENTRY, for this computer's processor."""
    # The whole is optimised below. Numba would do so again for each function with all that it calls.
    with _numba_optimising(0):
        return _optimised(_entry(with_rosters))


@contextmanager
def _numba_optimising(level: int) -> Iterator[None]:
    config: Any = numba.config
    before, config.OPT = config.OPT, type(config.OPT)(level)
    try:
        yield
    finally:
        config.OPT = before


def _optimised(compiled: Any) -> bytes:
    signature = (numba.from_dtype(records.ROOT), numba.int64, numba.int64)
    compiled.compile(numba.int64(*signature))
    module = llvm.parse_assembly(compiled.inspect_llvm(signature))
    module.get_function(compiled.overloads[signature].fndesc.llvm_func_name).name = ENTRY
    # With all else private, the optimiser can drop Numba's status codes and pass results in registers.
    for value in (*module.functions, *module.global_variables):
        if value.name != ENTRY and not value.is_declaration:
            value.linkage = "internal"
    machine = this_machine()
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(module, passes)
    if wanted := [f.name for f in module.functions if f.is_declaration and not f.name.startswith("llvm.")]:
        raise RuntimeError(f"The kernel must stand alone, but it calls {wanted}.")
    return bytes(machine.emit_object(module))


def _entry(with_rosters: bool) -> Any:
    """The kernel's functions, imported afresh, since Numba remembers each as it was first compiled."""
    package, kept = build.__name__.rpartition(".")[0], (build, records)
    for name, module in list(sys.modules.items()):
        if name.startswith(f"{package}.") and module not in kept:
            del sys.modules[name]
            delattr(sys.modules[package], name.rpartition(".")[2])
    build.HAS_ROSTERS = with_rosters
    jit = importlib.import_module(f"{package}.native").jit
    return jit(importlib.import_module(f"{package}.entry").execute)
