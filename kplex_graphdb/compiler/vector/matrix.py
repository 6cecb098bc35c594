"""Operations on a subproblem's bit matrix: reading one row, or counting non-neighbours for all vertices at once.

A set bit means that two vertices are not adjacent, and each vertex is a non-neighbour of itself. The
matrix is stored in two layouts. `rows[v]` is the set of non-neighbours of v. `tiles[word, place]` is
the transpose: the same word of every row is contiguous, so that one vector AND and one vector
popcount process many vertices.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from kplex_graphdb.compiler.vector.bits import BitsType, spill
from kplex_graphdb.compiler.vector.counts import TableType, lane_bits, new_table
from kplex_graphdb.compiler.vector.emit import I8, I64, UNROLLED_WORDS, Code, Value, operation


def _words(workspace: Any) -> int:
    return int(workspace.typeof("rows").shape[1])


def _bits(workspace: Any, *_: Any) -> BitsType:
    return BitsType(_words(workspace))


def _field(code: Code, workspace: Value, name: str) -> Any:
    return code.at(workspace.ir, I8, workspace.type.offset(name))


def _data(code: Code, array: Value) -> Any:
    return code.context.make_array(array.type)(code.context, code.builder, array.ir).data


@operation(types.Record, types.Integer, returns=_bits)
def non_neighbours(code: Code, workspace: Value, vertex: Value) -> Any:
    """The vertices that are not adjacent to this one, itself included."""
    return code.get(_field(code, workspace, "rows"), code.result.storage, vertex.ir)


@operation(types.NestedArray, types.Integer, returns=lambda sets, _: BitsType(sets.shape[1]))
def read(code: Code, sets: Value, index: Value) -> Any:
    """Return `sets[index]` as `Bits`, where `sets` is an array of sets in a workspace."""
    return code.get(_data(code, sets), code.result.storage, index.ir)


@operation(types.NestedArray, types.Integer, BitsType, returns=types.none)
def write(code: Code, sets: Value, index: Value, bits: Value) -> None:
    """Store `bits` in `sets[index]`, where `sets` is an array of sets in a workspace."""
    code.put(bits.ir, _data(code, sets), index.ir)


def _count_block(code: Code, tiles: Any, words: int, word: Any, mask: Any, block: Any) -> Any:
    """For each of the 64 vertices of a block, count its non-neighbours in `mask`, which is one word of a set.

    A block is stored as `parts` vectors, with vertex `parts * i + j` at element `i` of vector `j`. Shifting
    the popcounts of vector `j` left by j lanes and ORing them puts all counts in vertex order, with no shuffle.
    """
    lane = lane_bits(words)
    parts = 64 // lane
    part = ir.VectorType(I64, lane)
    base = code.mul(code.add(code.mul(word, I64(words)), block), I64(parts))
    wanted, counts = code.splat(mask, lane), part(None)
    for j in range(parts):
        found = code.llvm("ctpop", code.and_(code.get(tiles, part, code.add(base, I64(j))), wanted))
        counts = code.or_(counts, code.shl(found, part(j * lane)))
    return code.bitcast(counts, TableType(words).block)


def _count(code: Code, workspace: Value, among: Any, table: Any, field: str = "tiles", blocks: Any = None) -> None:
    """Fill `table` with the number of bits that each row of the tiled matrix `field` shares with the set `among`.

    If `blocks` is given, only that many blocks of 64 rows are counted, and the remaining counts are zero.
    """
    words = _words(workspace.type)
    block_type, tiles = TableType(words).block, _field(code, workspace, field)
    code.repeat(words, lambda block: code.put(block_type(None), table, block))
    in_use = words if words <= 2 else code.get(_field(code, workspace, "words_in_use"), I64)
    blocks = in_use if blocks is None else blocks

    def add_word(word: Any) -> None:
        mask = code.get(among, I64, word)

        def add_block(block: Any) -> None:
            more = _count_block(code, tiles, words, word, mask, block)
            code.put(code.add(code.get(table, block_type, block), more), table, block)

        if words <= 2:
            code.repeat(blocks, add_block)
        else:
            with code.if_then(cgutils.is_not_null(code.builder, mask)):
                code.repeat(blocks, add_block)

    code.repeat(in_use, add_word)


@operation(types.Record, types.Integer, BitsType, returns=types.none)
def write_colour(code: Code, workspace: Value, index: Value, colour: Value) -> None:
    """Store the vertices of colour `index` in `colour_tiles`, which has the layout of `tiles`, one row per colour."""
    words, lane = _words(workspace.type), lane_bits(_words(workspace.type))
    within = code.and_(index.ir, I64(63))
    part, place = code.urem(within, I64(64 // lane)), code.udiv(within, I64(64 // lane))
    at = code.add(code.sub(index.ir, within), code.add(code.mul(part, I64(lane)), place))
    tiles, source = _field(code, workspace, "colour_tiles"), spill(code, colour)
    code.repeat(
        words, lambda word: code.put(code.get(source, I64, word), tiles, code.add(code.mul(word, I64(64 * words)), at))
    )


@operation(types.Record, BitsType, types.Integer, returns=lambda _, among, __: TableType(among.words))
def colour_sizes(code: Code, workspace: Value, among: Value, colours: Value) -> Any:
    """For each of the first `colours` colours, the number of vertices in `among` that have that colour."""
    table = new_table(code, code.result)
    blocks = 1 if among.type.words == 1 else code.lshr(code.add(colours.ir, I64(63)), I64(6))
    _count(code, workspace, spill(code, among), table, "colour_tiles", blocks)
    return table


@operation(types.Record, BitsType, returns=lambda _, among: TableType(among.words))
def missing(code: Code, workspace: Value, among: Value) -> Any:
    """For every vertex, the number of its non-neighbours in `among`. A vertex is its own non-neighbour."""
    table, words = new_table(code, code.result), spill(code, among)
    if among.type.words < UNROLLED_WORDS:
        _count(code, workspace, words, table)
        return table
    # For wide sets the counting code is long, so it is emitted once as a function. That keeps the kernels small.
    arguments = (code.bitcast(workspace.ir, I8.as_pointer()), words, table)
    shape = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments])
    function = cgutils.get_or_insert_function(code.module, shape, f"kplex.missing{among.type.words}")
    if function.is_declaration:
        function.linkage = "internal"
        function.attributes.add("noinline")
        inner = Code(code.context, ir.IRBuilder(function.append_basic_block()))
        _count(inner, Value(workspace.type, function.args[0]), *function.args[1:])
        inner.ret_void()
    code.call(function, arguments)
    return table
