"""The functions of the formula language that SymPy lacks, or handles too cleverly.

Each says how it is differentiated, how it is typeset and, as `_imp_`, how NumPy evaluates it.
"""

from typing import Any

import numpy as np
import sympy


class AcrossBands(sympy.Function):
    """A way in which age bands meet."""

    alone = 1  # the factor that it comes to in a single population


class contacts(AcrossBands):
    """Summed over the bands met, weighted by daily contacts."""


class newborn(AcrossBands):
    """Summed over all bands, and credited to the first."""


class aged_out(AcrossBands):
    """As it is, but zero in the oldest band."""

    alone = 0


class aged_in(AcrossBands):
    """That of the band below."""

    alone = 0


class Mixed(sympy.Function):
    """Any of those in NumPy, as a matrix times a value whose last axis is the bands."""

    @staticmethod
    def _imp_(matrix: np.ndarray, value: np.ndarray) -> np.ndarray:
        nobody = np.zeros(matrix.shape[-1])
        value = np.where(np.isfinite(value), value, nobody)  # an empty band's 0/0
        return (matrix @ value[..., None])[..., 0]


class Typeset(sympy.Function):
    """A function that is typeset by a pattern with a place for each argument."""

    pattern: str

    def _latex(self, printer: Any, exp: str = "") -> str:
        text = self.pattern % tuple(printer._print(argument) for argument in self.args)
        return f"{text}^{{{exp}}}" if exp else text


class Flat(Typeset):
    """A function that is level between its jumps."""

    def _eval_derivative(self, symbol: sympy.Symbol) -> sympy.Expr:
        return sympy.S.Zero


class Comparison(Flat):
    """1 where the first argument stands in this relation to the second, and else 0."""

    relation: Any

    @classmethod
    def eval(cls, left: sympy.Expr, right: sympy.Expr) -> int | None:
        gap = left - right
        return int(bool(cls.relation(gap, 0))) if gap.is_comparable else None


class Above(Comparison):
    relation, pattern = sympy.Gt, r"\left[%s > %s\right]"
    _imp_ = staticmethod(lambda left, right: 1.0 * (np.real(left) > np.real(right)))


class AtLeast(Comparison):
    relation, pattern = sympy.Ge, r"\left[%s \geq %s\right]"
    _imp_ = staticmethod(lambda left, right: 1.0 * (np.real(left) >= np.real(right)))


class Floor(Flat):
    pattern = r"\left\lfloor %s \right\rfloor"
    _imp_ = staticmethod(lambda x: np.floor(np.real(x)))


class Remainder(Typeset):
    """a % b, for what comes back every week or year."""

    pattern = r"\operatorname{mod}\left(%s, %s\right)"
    _imp_ = staticmethod(lambda a, b: a - b * np.floor(np.real(a / b)))

    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        return sympy.S.One if argindex == 1 else -Floor(self.args[0] / self.args[1])


class Choice(Typeset):
    """`then if condition else otherwise`. The side that is not chosen may be undefined."""

    pattern = r"\left(\mathrm{if}\ %s\ \mathrm{then}\ %s\ \mathrm{else}\ %s\right)"
    _imp_ = staticmethod(np.where)

    @classmethod
    def eval(cls, condition: sympy.Expr, then: sympy.Expr, otherwise: sympy.Expr) -> Any:
        if condition == 1 or then == otherwise:
            return then
        return otherwise if condition == 0 else None

    def _eval_derivative(self, symbol: sympy.Symbol) -> sympy.Expr:
        condition, then, otherwise = self.args
        return Choice(condition, then.diff(symbol), otherwise.diff(symbol))
