"""Random numbers for compiled code. A stream is four 64-bit words, and each run has its own.

NumPy's generators cannot be made inside compiled code, and making one for each run from Python
costs more than a small run does. Counts are doubles, which hold whole numbers exactly.
"""

import math

import numpy as np

from epilib.engine.lanes import Array, helper

_u = np.uint64


@helper
def uniform(stream: Array) -> float:
    """Between 0 and 1, never at either: Blackman and Vigna's generator xoshiro256+."""
    a, b, c, d = stream[0], stream[1], stream[2], stream[3]
    bits = (a + d) >> _u(12)
    c, d = c ^ a, d ^ b
    stream[0], stream[1], stream[2] = a ^ d, b ^ c, c ^ (b << _u(17))
    stream[3] = (d << _u(45)) | (d >> _u(19))
    return (np.int64(bits) + 0.5) * 2.0**-52


@helper
def binomial(stream: Array, n: float, p: float) -> float:
    """How many of n people do what each does with chance p."""
    if n <= 0 or p <= 0:
        return 0.0
    if p >= 1:
        return n
    rarer = min(p, 1 - p)
    count = _by_search(stream, n, rarer) if n * rarer < 10 else _by_rejection(stream, n, rarer)
    return count if p <= 0.5 else n - count


@helper
def poisson(stream: Array, mean: float) -> float:
    """A binomial with a chance of one in a million million differs from this by as little."""
    n = np.ceil(mean) * 1e12
    return binomial(stream, n, mean / n)


@helper
def among(stream: Array, drawn: float, marked: float, total: float) -> float:
    """How many of those drawn from a crowd are marked.

    The hypergeometric law is taken as a binomial over the smallest of the four margins. That keeps
    its mean and its range, and is exact for one marked person, who is the one that matters.
    """
    few_drawn, few_marked = min(drawn, total - drawn), min(marked, total - marked)
    both = binomial(stream, min(few_drawn, few_marked), max(few_drawn, few_marked) / total)
    if few_drawn < drawn:
        both = few_marked - both
    return both if few_marked == marked else drawn - both


@helper
def _by_search(stream: Array, n: float, p: float) -> float:
    """Add up the chances of 0, 1, 2, … until they pass a uniform number."""
    left = uniform(stream)
    if left < 1 - n * p:  # below the chance of none, which then need not be worked out
        return 0.0
    chance, odds, count = math.exp(n * math.log1p(-p)), p / (1 - p), 0.0
    while left > chance > 0 and count < n:
        left -= chance
        count += 1
        chance *= odds * (n + 1 - count) / count
    return count


@helper
def _by_rejection(stream: Array, n: float, p: float) -> float:
    """Hörmann's transformed rejection with a squeeze (BTRS), for a mean of ten or more."""
    spread = math.sqrt(n * p * (1 - p))
    b = 1.15 + 2.53 * spread
    a = -0.0873 + 0.0248 * b + 0.01 * p
    while True:
        u, v = uniform(stream) - 0.5, uniform(stream)
        edge = 0.5 - abs(u)
        count = np.floor((2 * a / edge + b) * u + n * p + 0.5)
        if edge >= 0.07 and v <= 0.92 - 4.2 / b:  # surely under the curve
            return count
        if 0 <= count <= n:
            height = v * (2.83 + 5.1 / b) * spread / (a / (edge * edge) + b)
            if _is_under(math.log(height), count, n, p):
                return count


@helper
def _is_under(log_height: float, count: float, n: float, p: float) -> bool:
    """Whether a height is under the chance of this count, relative to that of the mode."""
    mode, variance = np.floor((n + 1) * p), n * p * (1 - p)
    gap, far = count - mode, abs(count - mode)
    if far < variance / 2 - 1:  # Kachitvichyanukul and Schmeiser's bounds mostly settle it
        normal = -far * far / (2 * variance)
        margin = far / variance * ((far * (far / 3 + 0.625) + 1 / 6) / variance + 0.5)
        if abs(log_height - normal) > margin:
            return log_height < normal
    factorials = _log_factorials(mode, gap) + _log_factorials(n - mode, -gap)
    return log_height <= gap * math.log(p / (1 - p)) - factorials


@helper
def _log_factorials(n: float, more: float) -> float:
    """log((n + more)! / n!) by Stirling's series, in a form that stays accurate for a huge n."""
    x, y = n + 1, n + 1 + more
    series = 1 / (12 * y) - 1 / (360 * y * y * y) - 1 / (12 * x) + 1 / (360 * x * x * x)
    return (y - 0.5) * math.log1p(more / x) + more * (math.log(x) - 1) + series
