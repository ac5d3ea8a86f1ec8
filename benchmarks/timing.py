import time
from collections.abc import Callable, Mapping


def best_times(contenders: Mapping[str, Callable[[], object]], rounds: int = 5) -> dict[str, float]:
    """The least time of each. They take turns, so that a busy moment slows them all alike."""
    times = dict.fromkeys(contenders, float("inf"))
    for _ in range(rounds):
        for name, contender in contenders.items():
            began = time.perf_counter()
            contender()
            times[name] = min(times[name], time.perf_counter() - began)
    return times
