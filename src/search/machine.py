"""What the compiler and the loader of the kernel must agree on: its symbol, and this processor."""

from typing import Any

import llvmlite.binding as llvm

ENTRY = "horarium_execute"


def this_machine() -> Any:
    """LLVM's target for this very processor."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = "static" if target.name.startswith("x86") else "default"  # as Numba chooses it
    return target.create_target_machine(*processor(), opt=3, reloc=relocation, jit=True)


def processor() -> tuple[str, str]:
    """Its name and its features."""
    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # not every system tells its features
        return llvm.get_host_cpu_name(), ""
