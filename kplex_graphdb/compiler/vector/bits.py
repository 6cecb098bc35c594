"""`Bits`: an immutable set of a subproblem's vertices, held in registers."""

import operator
from collections.abc import Iterator
from typing import Any, Protocol

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import RefType, iternext_impl
from numba.extending import lower_builtin, models, register_model

from kplex_graphdb.compiler.vector.emit import I1, I64, Code, Value, operation

_SCALAR_WORDS = 2  # a set of up to this many words is one integer; a wider set is an LLVM vector


class Bits(Protocol):
    """The operations on a vertex set in compiled code. `S + v` adds one vertex, and `C - v` removes one."""

    def __and__(self, other: "Bits") -> "Bits": ...
    def __or__(self, other: "Bits") -> "Bits": ...
    def __add__(self, vertex: int) -> "Bits": ...
    def __sub__(self, other: "Bits | int") -> "Bits": ...
    def __contains__(self, vertex: int) -> bool: ...
    def __iter__(self) -> Iterator[int]: ...
    def __len__(self) -> int: ...


class BitsType(types.IterableType):
    def __init__(self, words: int) -> None:
        self.words = words
        super().__init__(f"Bits{words}")

    @property
    def iterator_type(self) -> "_WalkType":
        return _WalkType(self.words)

    @property
    def storage(self) -> ir.Type:
        if self.words <= _SCALAR_WORDS:
            return ir.IntType(64 * self.words)
        return ir.VectorType(I64, self.words)


class _WalkType(types.SimpleIteratorType):
    """An iterator over a set.

    It points to a copy of the set's words, followed by the unvisited bits of the current word and that word's index.
    """

    def __init__(self, words: int) -> None:
        self.words = words
        super().__init__(f"Walk{words}", types.int64)


register_model(BitsType)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.storage))
register_model(_WalkType)(lambda manager, kind: models.PrimitiveModel(manager, kind, I64.as_pointer()))


def _same(kind: Any, *_: Any) -> Any:
    return kind


def spill(code: Code, bits: Value, spare: int = 0) -> Any:
    """Copy a set to the stack, so that its words can be indexed. `spare` extra words are allocated after it."""
    memory = code.slot(I64, bits.type.words + spare)
    code.put(bits.ir, memory)
    return memory


def _single(code: Code, kind: BitsType, vertex: Any) -> Any:
    if kind.words == 1:
        return code.shl(I64(1), vertex)
    if kind.words <= _SCALAR_WORDS:
        return code.shl(kind.storage(1), code.zext(vertex, kind.storage))
    bit = code.splat(code.shl(I64(1), code.and_(vertex, I64(63))), kind.words)
    word = code.splat(code.lshr(vertex, I64(6)), kind.words)
    here = code.icmp_signed("==", word, kind.storage(list(range(kind.words))))
    return code.select(here, bit, kind.storage(None))


def _occupied(code: Code, value: Any) -> Any:
    if isinstance(value.type, ir.VectorType):
        value = code.reduce("or", value)
    return code.icmp_unsigned("!=", value, value.type(0))


def _difference(code: Code, left: Any, right: Any) -> Any:
    return code.xor(left, code.and_(left, right))


@operation(BitsType, BitsType, returns=_same, spelled=(operator.and_, operator.iand))
def _intersection(code: Code, left: Value, right: Value) -> Any:
    return code.and_(left.ir, right.ir)


@operation(BitsType, BitsType, returns=_same, spelled=(operator.or_, operator.ior))
def _union(code: Code, left: Value, right: Value) -> Any:
    return code.or_(left.ir, right.ir)


@operation(BitsType, BitsType, returns=_same, spelled=(operator.sub, operator.isub))
def _without_set(code: Code, left: Value, right: Value) -> Any:
    return _difference(code, left.ir, right.ir)


@operation(BitsType, types.Integer, returns=_same, spelled=(operator.sub, operator.isub))
def _without_vertex(code: Code, bits: Value, vertex: Value) -> Any:
    return _difference(code, bits.ir, _single(code, bits.type, vertex.ir))


@operation(BitsType, types.Integer, returns=_same, spelled=(operator.add, operator.iadd))
def _with_vertex(code: Code, bits: Value, vertex: Value) -> Any:
    return code.or_(bits.ir, _single(code, bits.type, vertex.ir))


@operation(BitsType, types.Integer, returns=types.boolean, spelled=(operator.contains,))
def _contains(code: Code, bits: Value, vertex: Value) -> Any:
    return _occupied(code, code.and_(bits.ir, _single(code, bits.type, vertex.ir)))


@operation(BitsType, returns=types.boolean, spelled=(bool,))
def _any(code: Code, bits: Value) -> Any:
    return _occupied(code, bits.ir)


@operation(BitsType, returns=types.boolean, spelled=(operator.not_,))
def _none(code: Code, bits: Value) -> Any:
    return code.not_(_occupied(code, bits.ir))


@operation(BitsType, returns=types.int64, spelled=(len,))
def _size(code: Code, bits: Value) -> Any:
    counts = code.llvm("ctpop", bits.ir)
    return code.trunc(counts, I64) if bits.type.words <= _SCALAR_WORDS else code.reduce("add", counts)


@operation(BitsType, returns=_same)
def nothing(_: Code, like: Value) -> Any:
    """The empty set, as wide as the given one."""
    return like.type.storage(None)


@operation(BitsType, returns=types.int64)
def first(code: Code, bits: Value) -> Any:
    """The lowest vertex of a set that is not empty."""
    words = bits.type.words
    if words <= _SCALAR_WORDS:
        return code.trunc(code.cttz(bits.ir, I1(1)), I64)
    filled = code.bitcast(code.icmp_unsigned("!=", bits.ir, bits.type.storage(None)), ir.IntType(words))
    index = code.cttz(filled, I1(1))
    index = code.zext(index, I64) if words < 64 else code.trunc(index, I64)
    return code.add(code.shl(index, I64(6)), code.cttz(code.get(spill(code, bits), I64, index), I1(1)))


@lower_builtin("getiter", BitsType)
def _start_walk(context: Any, builder: Any, typed: Any, values: Any) -> Any:
    code, kind = Code(context, builder), typed.args[0]
    walk = spill(code, Value(kind, values[0]), spare=2)
    code.put(code.get(walk, I64), walk, kind.words)
    code.put(I64(0), walk, kind.words + 1)
    return walk


@lower_builtin("iternext", _WalkType)
@iternext_impl(RefType.UNTRACKED)
def _walk_on(context: Any, builder: Any, typed: Any, values: Any, result: Any) -> None:
    code, words, walk = Code(context, builder), typed.args[0].words, values[0]
    rest, index = code.at(walk, I64, words), code.at(walk, I64, words + 1)
    if words > 1:
        test, skip, done = (code.append_basic_block() for _ in range(3))
        code.branch(test)
        code.position_at_end(test)
        more = code.icmp_signed("<", code.load(index), I64(words - 1))
        code.cbranch(code.and_(cgutils.is_null(builder, code.load(rest)), more), skip, done)
        code.position_at_end(skip)
        following = code.add(code.load(index), I64(1))
        code.store(following, index)
        code.store(code.get(walk, I64, following), rest)
        code.branch(test)
        code.position_at_end(done)
    word = code.load(rest)
    result.set_valid(cgutils.is_not_null(builder, word))
    result.yield_(code.add(code.shl(code.load(index), I64(6)), code.cttz(word, I1(0))))
    code.store(code.and_(word, code.sub(word, I64(1))), rest)
