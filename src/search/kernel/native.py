"""The few machine-level pieces under the kernel: table access, bit counting and random numbers.

Numba passes every array of a tuple to every call, and counts references to each. Reaching the tables
through addresses in one root record instead keeps a call to a small function as cheap as it is in C.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic

from .records import ROOT, TABLES

Function = TypeVar("Function", bound=Callable[..., Any])

Record = Any
"""One row of a table, whose fields Numba reads and writes as attributes."""


def jit(function: Function, **options: Any) -> Function:
    """Compile a function that Python never calls. Nothing in the kernel allocates or divides by zero."""
    options |= {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    compiled: Any = numba.njit(**options)(function)
    # Numba would compile it again for each constant and width of integer that it is called with.
    typed = compiled.get_call_template
    compiled.get_call_template = lambda args, named: typed(tuple(map(_widened, args)), named)
    return cast(Function, compiled)


def _widened(given: Any) -> Any:
    types: Any = numba.types
    return types.int64 if isinstance(given, types.Integer) else types.unliteral(given)


def inlined(function: Function) -> Function:
    """The same, for a function that is copied into its callers."""
    return jit(function, forceinline=True)


def _rows_of(table: str) -> Callable[[Record, int], Record]:
    offset, size = ROOT.fields[table][1], TABLES[table].itemsize  # type: ignore[index]
    row_type, word = numba.from_dtype(TABLES[table]), ir.IntType(64)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        field = builder.gep(builder.bitcast(args[0], ir.IntType(8).as_pointer()), [word(offset)])
        first = builder.load(builder.bitcast(field, ir.IntType(8).as_pointer().as_pointer()))
        first.set_metadata("invariant.load", builder.module.add_metadata([]))  # a table never moves in a call
        row = builder.gep(first, [builder.mul(args[1], word(size))])
        return builder.bitcast(row, context.get_value_type(row_type))

    def row(typing: Any, root: Any, index: Any) -> Any:
        return row_type(root, numba.int64), generate

    return cast(Callable[[Record, int], Record], intrinsic(row))


def _bit_count(count: Callable[[Any, Any], Any]) -> Callable[[int], int]:
    def counted(typing: Any, mask: Any) -> Any:
        return numba.int64(numba.int64), lambda context, builder, signature, args: count(builder, args[0])

    return cast(Callable[[int], int], intrinsic(counted))


LESSON = _rows_of("lessons")
KIND = _rows_of("kinds")
SECTION = _rows_of("sections")
AGENT = _rows_of("agents")
AGENT_DAY = _rows_of("agent_days")
HOLDER = _rows_of("holders")
TALLY = _rows_of("tallies")
PAIR = _rows_of("pairs")
CELL = _rows_of("cells")
NUMBER = _rows_of("numbers")
CHANGE = _rows_of("journal")
TARGET = _rows_of("targets")
HISTORY = _rows_of("history")

ones = _bit_count(lambda builder, mask: builder.ctpop(mask))
zeros_above = _bit_count(lambda builder, mask: builder.ctlz(mask, ir.IntType(1)(0)))
zeros_below = _bit_count(lambda builder, mask: builder.cttz(mask, ir.IntType(1)(0)))

_MULTIPLIER, _INCREMENT, _HALF = np.uint64(6364136223846793005), np.uint64(1442695040888963407), np.uint64(32)


@jit
def number(k: Record, offset: int) -> int:
    """A constant from the table of `numbers`."""
    return NUMBER(k, offset).value


@jit
def day_of(k: Record, agent: int, day: int) -> Record:
    """The masks of one agent's day."""
    return AGENT_DAY(k, agent * k.n_days + day)


@jit
def holder(k: Record, agent: int, day: int, slot: int) -> Record:
    """On a plain grid, what an agent has in one slot."""
    return HOLDER(k, (agent * k.n_days + day) * k.n_slots + slot)


@jit
def slot_bits(start: int, length: int) -> int:
    """A mask of `length` slots from `start` on."""
    return ~(-2 << (length - 1)) << start


@jit
def width(mask: int) -> int:
    """The slots from the first of `mask` to its last, both included."""
    return 64 - zeros_above(mask) - zeros_below(mask) if mask else 0


@jit
def exponential(k: Record) -> float:
    """Minus the logarithm of a random share, to within 0.01. The kernel stands alone, without libraries."""
    draw = below(k, 1 << 31) + 1
    whole = 63 - zeros_above(draw)
    rest = draw / (1 << whole) - 1
    return (31 - whole - rest * (1.3466 - 0.3466 * rest)) * 0.693147


@jit
def below(k: Record, limit: int) -> int:
    """A random number from 0 to `limit` - 1, from the high bits of Knuth's 64-bit linear generator."""
    k.random = k.random * _MULTIPLIER + _INCREMENT
    return (np.int64(k.random >> _HALF) * limit) >> 32  # type: ignore[return-value]
