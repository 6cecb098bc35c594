"""`Counts`: a small unsigned integer for each vertex of a subproblem, processed in blocks of 64 vertices.

Counts are either a table, which is in memory, or a formula such as `a + b`, which is evaluated only
where it is used. Arithmetic saturates: `a - b` stops at zero, and `a + b` at 255 in subproblems of up
to 128 vertices and at 65,535 in wider ones. Each expression that creates a table has one fixed stack
slot. So a table cannot be returned, and evaluating the same expression again overwrites it.
"""

import operator
from collections.abc import Callable
from typing import Any, Protocol

from llvmlite import ir
from numba import types
from numba.extending import models, register_model

from kplex_graphdb.compiler.vector.bits import Bits, BitsType, spill
from kplex_graphdb.compiler.vector.emit import I1, I8, I32, I64, Code, Value, operation

Blocks = Callable[[Any], Any]  # maps a word's index to the vector of counts for that word's 64 vertices


class Counts(Protocol):
    """The operations on counts in compiled code. In `+` and `-`, a set acts as 1 for its vertices and 0 elsewhere."""

    def __add__(self, other: "Counts | Bits | int") -> "Counts": ...
    def __sub__(self, other: "Counts | Bits | int") -> "Counts": ...
    def __rsub__(self, other: int) -> "Counts": ...
    def __and__(self, only: Bits) -> "Counts": ...
    def __gt__(self, limit: "Counts | int") -> Bits: ...
    def __le__(self, limit: "Counts | int") -> Bits: ...
    def __getitem__(self, vertex: int) -> int: ...
    def __setitem__(self, vertex: int, count: int) -> None: ...


def lane_bits(words: int) -> int:
    return 8 if words <= 2 else 16


class _CountsType(types.Type):
    words: int

    @property
    def lane(self) -> ir.IntType:
        return ir.IntType(lane_bits(self.words))

    @property
    def block(self) -> ir.VectorType:
        return ir.VectorType(self.lane, 64)


class TableType(_CountsType):
    mutable = True  # so that `+=` changes it in place

    def __init__(self, words: int) -> None:
        self.words = words
        super().__init__(f"Table{words}")


class _FormulaType(_CountsType):
    def __init__(self, how: str, left: Any, right: Any) -> None:
        self.how, self.left, self.right = how, left, right
        self.words = (left if isinstance(left, _CountsType) else right).words
        super().__init__(f"{how}({left},{right})")


@register_model(TableType)
class _TableModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: TableType) -> None:
        super().__init__(manager, kind, I8.as_pointer())

    def as_return(self, builder: Any, value: Any) -> Any:
        raise TypeError("a table is on the stack of the function that creates it, and cannot be returned")


@register_model(_FormulaType)
class _FormulaModel(models.StructModel):
    def __init__(self, manager: Any, kind: _FormulaType) -> None:
        super().__init__(manager, kind, [("left", kind.left), ("right", kind.right)])


def new_table(code: Code, kind: _CountsType) -> Any:
    return code.bitcast(code.slot(kind.block, kind.words), I8.as_pointer())


def _masks(code: Code, bits: Value) -> Blocks:
    words = spill(code, bits)
    return lambda index: code.bitcast(code.get(words, I64, index), ir.VectorType(I1, 64))


def _blocks(code: Code, value: Value, shape: _CountsType) -> Blocks:
    """Return a function that emits one block of an operand: a table, a set, an integer or a formula."""
    kind = value.type
    if isinstance(kind, TableType):
        return lambda index: code.get(value.ir, shape.block, index)
    if isinstance(kind, BitsType):
        masks = _masks(code, value)
        return lambda index: code.zext(masks(index), shape.block)
    if isinstance(kind, types.Integer):
        clamped = code.llvm("smin", code.llvm("smax", value.ir, I64(0)), I64(2**shape.lane.width - 1))
        constant = code.splat(code.trunc(clamped, shape.lane), 64)
        return lambda _: constant
    left = _blocks(code, Value(kind.left, code.extract_value(value.ir, 0)), shape)
    second = Value(kind.right, code.extract_value(value.ir, 1))
    if kind.how == "only":
        masks = _masks(code, second)
        return lambda index: code.select(masks(index), left(index), shape.block(None))
    right = _blocks(code, second, shape)
    return lambda index: code.llvm(kind.how, left(index), right(index))


def _formula(how: str, left: Any, right: Any, spelled: tuple[Any, ...] = ()) -> Any:
    @operation(left, right, returns=lambda a, b: _FormulaType(how, a, b), spelled=spelled)
    def pair(code: Code, a: Value, b: Value) -> Any:
        empty = code.context.get_value_type(code.result)(None)
        return code.insert_value(code.insert_value(empty, a.ir, 0), b.ir, 1)

    return pair


def _fill(code: Code, table: Any, formula: Value) -> Any:
    blocks = _blocks(code, formula, formula.type)
    code.repeat(formula.type.words, lambda index: code.put(blocks(index), table, index))
    return table


def _update(how: str, operand: Any, spelled: Any) -> None:
    @operation(TableType, operand, returns=lambda table, _: table, spelled=(spelled,))
    def update(code: Code, table: Value, change: Value) -> Any:
        old, blocks = _blocks(code, table, table.type), _blocks(code, change, table.type)
        code.repeat(table.type.words, lambda i: code.put(code.llvm(how, old(i), blocks(i)), table.ir, i))
        return table.ir


def _compare(code: Code, sign: str, counts: Value, limit: Value) -> Any:
    shape = counts.type
    left, right = _blocks(code, counts, shape), _blocks(code, limit, shape)
    words = code.slot(I64, shape.words)
    code.repeat(
        shape.words,
        lambda i: code.put(code.bitcast(code.icmp_unsigned(sign, left(i), right(i)), I64), words, i),
    )
    return code.get(words, BitsType(shape.words).storage)


def _comparison(sign: str, operand: Any, spelled: Any) -> None:
    @operation(_CountsType, operand, returns=lambda counts, _: BitsType(counts.words), spelled=(spelled,))
    def compare(code: Code, counts: Value, limit: Value) -> Any:
        found = _compare(code, sign, counts, limit)
        if operand is not types.Integer:
            return found
        if_negative = found.type(-1 if sign == ">" else 0)  # every count is above a negative limit
        return code.select(code.icmp_signed("<", limit.ir, I64(0)), if_negative, found)


for _operand in (_CountsType, BitsType, types.Integer):
    _formula("uadd.sat", _CountsType, _operand, (operator.add,))
    _formula("usub.sat", _CountsType, _operand, (operator.sub,))
    _update("uadd.sat", _operand, operator.iadd)
    _update("usub.sat", _operand, operator.isub)
for _operand in (_CountsType, types.Integer):
    _comparison(">", _operand, operator.gt)
    _comparison("<=", _operand, operator.le)
_formula("usub.sat", types.Integer, _CountsType, (operator.sub,))
_formula("only", _CountsType, BitsType, (operator.and_,))  # zero outside the set


@operation(_CountsType, returns=lambda counts: TableType(counts.words))
def stored(code: Code, counts: Value) -> Any:
    """Evaluate a formula into a new table, which can be indexed and modified."""
    return _fill(code, new_table(code, counts.type), counts)


@operation(TableType, types.Integer, returns=types.int64, spelled=(operator.getitem,))
def _item(code: Code, table: Value, vertex: Value) -> Any:
    return code.zext(code.get(table.ir, table.type.lane, vertex.ir), I64)


@operation(TableType, types.Integer, types.Integer, returns=types.none, spelled=(operator.setitem,))
def _set_item(code: Code, table: Value, vertex: Value, count: Value) -> None:
    code.put(code.trunc(count.ir, table.type.lane), table.ir, vertex.ir)


def _fold(code: Code, counts: Value, among: Value, how: str, neutral: int) -> Any:
    shape = counts.type
    blocks, masks = _blocks(code, counts, shape), _masks(code, among)
    running = code.slot(shape.block)
    code.put(shape.block(neutral), running)

    def step(index: Any) -> None:
        block = code.select(masks(index), blocks(index), shape.block(neutral))
        code.put(code.llvm(how, code.get(running, shape.block), block), running)

    code.repeat(shape.words, step)
    return code.zext(code.reduce(how, code.get(running, shape.block)), I64)


@operation(_CountsType, BitsType, returns=types.int64)
def largest(code: Code, counts: Value, among: Value) -> Any:
    """The highest count among the vertices of a set, or zero if the set is empty."""
    return _fold(code, counts, among, "umax", 0)


@operation(TableType, BitsType, returns=lambda _, among: among)
def peaks(code: Code, counts: Value, among: Value) -> Any:
    """The vertices of a set whose count is the highest in that set."""
    highest = Value(types.int64, _fold(code, counts, among, "umax", 0))
    return code.and_(_compare(code, "==", counts, highest), among.ir)


@operation(_CountsType, BitsType, returns=types.int64)
def smallest(code: Code, counts: Value, among: Value) -> Any:
    """The lowest count among the vertices of a set, which must not be empty."""
    return _fold(code, counts, among, "umin", -1)


@operation(_CountsType, BitsType, returns=types.int64)
def total(code: Code, counts: Value, among: Value) -> Any:
    """The sum of the counts of the vertices in a set."""
    shape = counts.type
    blocks, masks = _blocks(code, counts, shape), _masks(code, among)
    running = code.slot(I64)
    code.put(I64(0), running)

    def step(index: Any) -> None:
        block = code.select(masks(index), blocks(index), shape.block(None))
        part = code.reduce("add", code.zext(block, ir.VectorType(I32, 64)))
        code.put(code.add(code.get(running, I64), code.zext(part, I64)), running)

    code.repeat(shape.words, step)
    return code.get(running, I64)
