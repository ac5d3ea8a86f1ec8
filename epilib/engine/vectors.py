"""Turn formulas into machine code in which every value is a vector of lanes.

This goes through LLVM directly. Numba would take ten times as long to compile a kernel, and would
fall back to one lane at a time at the first exp().
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial, reduce
from typing import Any, NamedTuple

import sympy
from llvmlite import binding, ir

from epilib.engine.functions import Above, AtLeast, Choice, Floor, Remainder

REAL, WHOLE = ir.DoubleType(), ir.IntType(64)
ARRAY = REAL.as_pointer()
_FUSED = ("contract",)  # a * b + c may become one instruction; NaN and infinity keep their meaning
_BUILT_IN = {sympy.log: "log", sympy.sin: "sin", sympy.cos: "cos"}

Vector = Any


class MachineCode(NamedTuple):
    address: int
    engine: Any  # the code lives as long as this does


class Writer:
    """Writes one function, an instruction at a time, and then compiles it."""

    def __init__(self, width: int, argument_types: Sequence[ir.Type]) -> None:
        self.width, self.vector = width, ir.VectorType(REAL, width)
        self.module = ir.Module()
        function = ir.Function(self.module, ir.FunctionType(ir.VoidType(), argument_types), "run")
        self.arguments = function.args
        self.code = ir.IRBuilder(function.append_basic_block())
        self.add = partial(self.code.fadd, flags=_FUSED)
        self.subtract = partial(self.code.fsub, flags=_FUSED)
        self.multiply = partial(self.code.fmul, flags=_FUSED)

    def compile(self) -> MachineCode:
        self.code.ret_void()
        binding.initialize_native_target()
        binding.initialize_native_asmprinter()
        machine = binding.Target.from_triple(binding.get_process_triple()).create_target_machine(
            binding.get_host_cpu_name(), _processor_features(), jit=True
        )
        engine = binding.create_mcjit_compiler(binding.parse_assembly(str(self.module)), machine)
        engine.finalize_object()
        return MachineCode(engine.get_function_address("run"), engine)

    @contextmanager
    def loop(
        self, first: ir.Value, end: ir.Value, totals: int = 0
    ) -> Iterator[tuple[ir.Value, list[Vector]]]:
        """for index in range(first, end), which must not be empty.

        It also gives a list of running totals that start at zero, for the body to replace.
        """
        before, body = self.code.block, self.code.append_basic_block()
        self.code.branch(body)
        self.code.position_at_end(body)
        index, carried = self.code.phi(WHOLE), [self.code.phi(self.vector) for _ in range(totals)]
        updated = list(carried)
        yield index, updated
        following = self.code.add(index, WHOLE(1))
        index.add_incoming(first, before)
        index.add_incoming(following, self.code.block)
        for total, update in zip(carried, updated, strict=True):
            total.add_incoming(self.number(0), before)
            total.add_incoming(update, self.code.block)
        after = self.code.append_basic_block()
        self.code.cbranch(self.code.icmp_signed("<", following, end), body, after)
        self.code.position_at_end(after)

    def block(self, array: ir.Value, index: ir.Value, vectors: int) -> ir.Value:
        """array[index], where the array is laid out as [index, vectors, lane]."""
        return self.code.gep(array, [self.code.mul(index, WHOLE(vectors * self.width))])

    def load(self, block: ir.Value, place: int) -> Vector:
        return self.code.load(self._pointer(block, place), align=8)

    def store(self, value: Vector, block: ir.Value, place: int) -> None:
        self.code.store(value, self._pointer(block, place), align=8)

    def at(self, array: ir.Value, index: ir.Value) -> Vector:
        """One number of an array, in every lane."""
        return self.everywhere(self.code.load(self.code.gep(array, [index])))

    def number(self, value: float) -> Vector:
        return self.vector([value] * self.width)

    def everywhere(self, value: ir.Value) -> Vector:
        """One number in every lane."""
        return self.pick(
            self.code.insert_element(self.number(0), value, WHOLE(0)), [0] * self.width
        )

    def pick(self, value: Vector, lanes: Sequence[int | None]) -> Vector:
        """Each lane takes the value of the lane that is listed for it, or zero for None."""
        indices = [self.width if lane is None else lane for lane in lanes]
        mask = ir.VectorType(ir.IntType(32), self.width)(indices)
        return self.code.shuffle_vector(value, self.number(0), mask)

    def where(self, a: Vector, relation: str, b: Vector, then: Vector, otherwise: Vector) -> Vector:
        return self.code.select(self.code.fcmp_ordered(relation, a, b), then, otherwise)

    def inverse(self, value: Vector) -> Vector:
        return self.code.fdiv(self.number(1), value)

    def operation(self, formula: sympy.Expr, value_of: Callable[[sympy.Expr], Vector]) -> Vector:
        """The outermost operation of a formula, with its operands taken from `value_of`."""
        if formula.is_Number or formula.is_NumberSymbol:
            return self.number(float(formula))
        if formula.is_Atom:  # 1/0 or sqrt(-1)
            return self.number(math.nan)
        if formula.is_Pow:
            return self._power(formula.base, formula.exp, value_of)
        if formula.is_Mul and formula.args[0].is_Number:
            # What one compartment loses another gains, so -x shares the work of x.
            return self.multiply(*map(value_of, formula.as_two_terms()))
        if isinstance(formula, Floor):
            return self._quotient(*map(value_of, formula.args[0].as_numer_denom()))
        operands = [value_of(argument) for argument in formula.args]
        zero, one = self.number(0), self.number(1)
        match formula:
            case sympy.Add():
                return reduce(self.add, operands)
            case sympy.Mul():
                return reduce(self.multiply, operands)
            case sympy.Min():
                return reduce(lambda a, b: self.where(a, "<", b, a, b), operands)
            case sympy.Max():
                return reduce(lambda a, b: self.where(a, ">", b, a, b), operands)
            case sympy.exp():
                return self._exp(*operands)
            case sympy.tanh():
                return value_of(1 - 2 / (sympy.exp(2 * formula.args[0]) + 1))
            case sympy.Heaviside():  # the slope of a min or a max
                return self.where(operands[0], ">", zero, one, zero)
            case Above():
                return self.where(operands[0], ">", operands[1], one, zero)
            case AtLeast():
                return self.where(operands[0], ">=", operands[1], one, zero)
            case Choice():
                return self.where(operands[0], ">", zero, *operands[1:])
            case Remainder():
                a, b = operands
                return self.subtract(a, self.multiply(b, self._quotient(a, b)))
        return self._built_in(_BUILT_IN[formula.func], *operands)

    def _power(
        self, base: sympy.Expr, power: sympy.Expr, value_of: Callable[[sympy.Expr], Vector]
    ) -> Vector:
        if power.is_negative:
            return self.inverse(value_of(base**-power))
        if power.is_Integer and power <= 8:
            return reduce(self.multiply, [value_of(base)] * int(power))
        if power == sympy.S.Half:
            return self._built_in("sqrt", value_of(base))
        return self._built_in("pow", value_of(base), value_of(power))

    def _quotient(self, a: Vector, b: Vector) -> Vector:
        """a // b by true division, since 49 * (1 / 49) falls just short of 1."""
        return self._built_in("floor", self.code.fdiv(a, b))

    def _exp(self, x: Vector) -> Vector:
        """exp(x) = 2ⁿ exp(r), with |r| so small that a polynomial is right to the last digit.

        The C library's exp takes one lane at a time. Here n is written straight into the exponent
        bits of a double, so that all is plain arithmetic.
        """
        # Adding 1.5 · 2⁵² rounds to a whole number, and leaves it in the lowest bits.
        rounder = self.number(1.5 * 2**52 + 1023)  # 1023 is the exponent's bias
        shifted = self.add(self.multiply(x, self.number(1 / math.log(2))), rounder)
        n, r = self.subtract(shifted, rounder), x
        for part_of_log_2 in 0.6931471803691238, 1.9082149292705877e-10:  # more than 16 digits
            r = self.subtract(r, self.multiply(n, self.number(part_of_log_2)))
        # Neighbouring terms are joined in pairs, and those again, so that few wait for another.
        terms = [self.number(1 / math.factorial(k)) for k in range(13)]
        while len(terms) > 1:
            pairs = zip(terms[::2], terms[1::2], strict=False)
            odd_one = terms[-1:] if len(terms) % 2 else []
            terms = [self.add(low, self.multiply(high, r)) for low, high in pairs] + odd_one
            r = self.multiply(r, r)
        wholes = ir.VectorType(WHOLE, self.width)
        bits = self.code.shl(self.code.bitcast(shifted, wholes), wholes([52] * self.width))
        result = self.multiply(terms[0], self.code.bitcast(bits, self.vector))
        result = self.where(x, "<", self.number(-708), self.number(0), result)
        return self.where(x, ">", self.number(709), self.number(math.inf), result)

    def _built_in(self, name: str, *operands: Vector) -> Vector:
        kind = ir.FunctionType(self.vector, [self.vector] * len(operands))
        function = self.module.declare_intrinsic(f"llvm.{name}.v{self.width}f64", (), kind)
        return self.code.call(function, operands)

    def _pointer(self, block: ir.Value, place: int) -> ir.Value:
        start = self.code.gep(block, [WHOLE(place * self.width)])
        return self.code.bitcast(start, self.vector.as_pointer())


def _processor_features() -> str:
    try:
        return binding.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on every processor
        return ""
