"""The two jobs' equations written by hand for the peers, in whichever array library they use."""

import math
from types import ModuleType
from typing import Any

N = 83_020_000
SIGMA, GAMMA, STEEPNESS = 1 / 5, 1 / 6, 0.25


def seiard(y: Any, t: Any, theta: Any, xp: ModuleType = math) -> tuple[Any, ...]:
    S, E, I, I_D, _, _, _ = y
    p, q, beta_0, beta_1, x_0, gamma_D, delta = theta
    beta = beta_1 + (beta_0 - beta_1) / (1 + xp.exp(STEEPNESS * (t - x_0)))
    new, dying = beta * S * (I + q * I_D) / N, gamma_D * delta / (1 - delta) * I_D
    missed, detected = (1 - p) * SIGMA * E - GAMMA * I, p * SIGMA * E - gamma_D * I_D - dying
    return -new, new - SIGMA * E, missed, detected, GAMMA * I, gamma_D * I_D, dying


def seair(y: Any, beta: Any, values: Any, mixing: Any) -> tuple[Any, ...]:
    """`mixing` is the contact matrix over each band's size. Nobody dies, so that is constant."""
    S, E, I, A, _ = y
    new, onsets = beta * S * (mixing @ (I + values["alpha"] * A)), values["a"] * E
    sick, gamma = values["rho"] * onsets, values["gamma"]
    return -new, new - onsets, sick - gamma * I, onsets - sick - gamma * A, gamma * (I + A)
