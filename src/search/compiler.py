"""Turns the kernel into machine code that runs without Numba, whose import alone takes most of a second."""

import importlib
import sys
from typing import Any

import llvmlite.binding as llvm
import numba

from .kernel import build, native, records
from .loader import ENTRY, this_machine


def machine_code(with_rosters: bool) -> bytes:
    """An object file whose only symbol is ENTRY, for this computer's processor."""
    signature = (numba.from_dtype(records.ROOT), numba.int64, numba.int64)
    compiled: Any = native.jit(_entry(with_rosters))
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
    package, kept = build.__name__.rpartition(".")[0], (build, native, records)
    for name, module in list(sys.modules.items()):
        if name.startswith(f"{package}.") and module not in kept:
            del sys.modules[name]
            delattr(sys.modules[package], name.rpartition(".")[2])
    build.HAS_ROSTERS = with_rosters
    return importlib.import_module(f"{package}.entry").execute
