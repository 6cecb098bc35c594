"""Helpers that add an operation to numba by emitting its LLVM instructions."""

from collections.abc import Callable
from typing import Any, NamedTuple

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer, infer_global, signature
from numba.extending import lower_builtin

I1, I8, I32, I64 = (ir.IntType(bits) for bits in (1, 8, 32, 64))
UNROLLED_WORDS = 4  # a loop over at most this many words is unrolled


class Value(NamedTuple):
    """An argument of an operation: its numba type and its LLVM value."""

    type: Any
    ir: Any


class Code:
    """An LLVM instruction builder, extended with helper methods that the operations share."""

    def __init__(self, context: Any, builder: ir.IRBuilder, result: Any = None) -> None:
        self.context, self.builder, self.result = context, builder, result

    def __getattr__(self, name: str) -> Any:
        return getattr(self.builder, name)

    def splat(self, scalar: Any, lanes: int) -> Any:
        empty = ir.Constant(ir.VectorType(scalar.type, lanes), None)
        one = self.insert_element(empty, scalar, I32(0))
        return self.shuffle_vector(one, empty, ir.Constant(ir.VectorType(I32, lanes), None))

    def llvm(self, name: str, *arguments: Any, returns: Any = None) -> Any:
        """Call the LLVM intrinsic of this name, in its variant for the first argument's type."""
        kind = arguments[0].type
        suffix = f"v{kind.count}{kind.element}" if isinstance(kind, ir.VectorType) else str(kind)
        shape = ir.FunctionType(returns or kind, [argument.type for argument in arguments])
        function = cgutils.get_or_insert_function(self.module, shape, f"llvm.{name}.{suffix}")
        return self.call(function, arguments)

    def reduce(self, how: str, vector: Any) -> Any:
        return self.llvm(f"vector.reduce.{how}", vector, returns=vector.type.element)

    def slot(self, kind: Any, count: int = 1) -> Any:
        """Allocate stack memory in the function's entry block. Every execution of this code reuses that memory."""
        with self.goto_entry_block():
            memory = self.alloca(ir.ArrayType(kind, count))
            memory.align = 64
            return self.bitcast(memory, kind.as_pointer())

    def at(self, pointer: Any, kind: Any, index: Any = 0) -> Any:
        """The address of item `index`, reading the memory at `pointer` as an array of `kind`."""
        index = I64(index) if isinstance(index, int) else index
        return self.gep(self.bitcast(pointer, kind.as_pointer()), [index])

    def get(self, pointer: Any, kind: Any, index: Any = 0) -> Any:
        return self.load(self.at(pointer, kind, index), align=1)

    def put(self, value: Any, pointer: Any, index: Any = 0) -> None:
        self.store(value, self.at(pointer, value.type, index), align=1)

    def repeat(self, times: Any, body: Callable[[Any], None]) -> None:
        """Emit `body(index)` for each index below `times`, a Python or an LLVM integer."""
        if isinstance(times, int) and times <= UNROLLED_WORDS:
            for index in range(times):
                body(I64(index))
        else:
            with cgutils.for_range(self.builder, I64(times) if isinstance(times, int) else times) as loop:
                body(loop.index)


def operation(*kinds: Any, returns: Any, spelled: tuple[Any, ...] = ()) -> Callable[[Any], Any]:
    """Decorator: register an emitter `(code, *values)`, which writes LLVM instructions, for use in compiled code.

    `kinds` are the numba type classes of the arguments; integers are cast to int64. `returns` is the
    result type, or a function that computes it from the argument types. `spelled` lists the operators or
    built-ins that invoke the operation. Without it, compiled code calls the emitter by name.
    """

    def register(emitter: Callable[..., Any]) -> Any:
        def generic(_: Any, arguments: tuple[Any, ...], __: Any) -> Any:
            if len(arguments) != len(kinds) or not all(map(isinstance, arguments, kinds)):
                return None
            cast = [
                types.int64 if kind is types.Integer else given for given, kind in zip(arguments, kinds, strict=True)
            ]
            return signature(returns if isinstance(returns, types.Type) else returns(*cast), *cast)

        def lower(context: Any, builder: Any, typed: Any, values: Any) -> Any:
            result = emitter(Code(context, builder, typed.return_type), *map(Value, typed.args, values))
            return context.get_dummy_value() if result is None else result

        for target in spelled or (emitter,):
            template = infer(type("Template", (AbstractTemplate,), {"generic": generic, "key": target}))
            infer_global(target, types.Function(template))
            lower_builtin(target, *kinds)(lower)
        return emitter

    return register
