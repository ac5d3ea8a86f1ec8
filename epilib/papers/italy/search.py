"""The search that Grundmann and Michels use, on rates that have names."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from scipy.optimize import minimize

Rates = Mapping[str, float]

_BOUNDS = {"beta": (0, None), "u": (0, None), "v": (1, 30)}  # the others lie between 0 and 1


def slsqp(
    misfit: Callable[..., float], guess: Rates, held: Rates, tolerance: float, *arguments: Any
) -> dict[str, float]:
    """The rates that make `misfit(rates, *arguments)` small, within the authors' bounds.

    Those in `held` are tied to their values by constraints, as in the authors' code."""

    def named(x: np.ndarray) -> dict[str, float]:
        return dict(zip(guess, x, strict=True))

    def broken(x: np.ndarray) -> list[float]:
        return [named(x)[name] - value for name, value in held.items() if name in guess]

    found = minimize(
        lambda x: misfit(named(x), *arguments),
        np.array(list(guess.values())),
        method="SLSQP",
        bounds=[_BOUNDS.get(name, (0, 1)) for name in guess],
        constraints={"type": "eq", "fun": broken} if held else (),
        tol=tolerance,
    )
    return named(found.x)
