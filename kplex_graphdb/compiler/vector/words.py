"""Operations on single machine words, addresses and slices."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from kplex_graphdb.compiler.vector.emit import I1, I8, I32, Code, Value, operation


@operation(types.Integer, returns=types.int64)
def popcount(code: Code, word: Value) -> Any:
    """The number of set bits."""
    return code.ctpop(word.ir)


@operation(types.Integer, returns=types.int64)
def lowest_bit(code: Code, word: Value) -> Any:
    """The position of the lowest set bit of a word that is not zero."""
    return code.cttz(word.ir, I1(1))


def _view_type(_: Any, kind: Any) -> Any:
    if isinstance(kind, types.NumberClass):
        return types.CPointer(kind.instance_type)
    return kind.dtype


@operation(types.Integer, types.DTypeSpec, returns=_view_type)
def view(code: Code, address: Value, _: Value) -> Any:
    """The memory at an address, as a record or as a pointer to numbers of the given dtype."""
    return code.inttoptr(address.ir, code.context.get_value_type(code.result))


@operation(types.Array, types.Integer, types.Integer, returns=lambda array, *_: array)
def span(code: Code, array: Value, start: Value, stop: Value) -> Any:
    """`array[start:stop]` without bounds checks. Both bounds must be in range."""
    whole = code.context.make_array(array.type)(code.context, code.builder, array.ir)
    part = code.context.make_array(array.type)(code.context, code.builder)
    data, shape = code.gep(whole.data, [start.ir]), [code.sub(stop.ir, start.ir)]
    code.context.populate_array(
        part, data=data, shape=shape, strides=whole.strides, itemsize=whole.itemsize, meminfo=None
    )
    return part._getvalue()  # noqa: SLF001


@operation(types.Array, types.Integer, returns=types.none)
def prefetch(code: Code, array: Value, index: Value) -> None:
    """Start to load `array[index]` into the CPU's cache. It is only a hint, so the index may be out of range."""
    whole = code.context.make_array(array.type)(code.context, code.builder, array.ir)
    shape = ir.FunctionType(ir.VoidType(), [I8.as_pointer(), I32, I32, I32])
    address = code.bitcast(code.gep(whole.data, [index.ir]), I8.as_pointer())
    code.call(cgutils.get_or_insert_function(code.module, shape, "llvm.prefetch.p0"), [address, I32(0), I32(3), I32(1)])


@operation(types.Integer, types.BaseTuple, returns=types.int64)
def call(code: Code, address: Value, arguments: Value) -> Any:
    """Call the compiled function at an address that `jit.address_of` returned."""
    kinds, convention = list(arguments.type), code.context.call_conv
    function = code.inttoptr(address.ir, convention.get_function_type(types.int64, kinds).as_pointer())
    values = [code.extract_value(arguments.ir, index) for index in range(len(kinds))]
    return convention.call_function(code.builder, function, types.int64, kinds, values)[1]
