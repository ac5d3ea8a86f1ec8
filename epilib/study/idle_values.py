"""Overrides that cannot change a result, so that a user is told of them."""

from collections.abc import Mapping, Sequence
from typing import Any

from epilib.errors import EpilibError
from epilib.params.loading import Draft


def idle_values(
    readers: Sequence[Mapping[str, str]], overrides: Mapping[str, Any]
) -> dict[str, str]:
    """The overrides, by their full keys, that none of the readers would use, with the reasons.

    Each reader is given as the keys that it ignores. Restating the file's own value is no fault,
    and nor is a key that reached several files, if it matters in one of them.
    """
    reasons = {key: [_reason(key, ignored) for ignored in readers] for key in overrides}
    used = {key.partition(".")[2] for key in overrides if not (readers and all(reasons[key]))}
    return {
        key: "; ".join(dict.fromkeys(reasons[key]))
        for key, value in overrides.items()
        if key.partition(".")[2] not in used and _changes_its_file(key, value)
    }


def in_words(idle: Mapping[str, str], where: str) -> list[str]:
    return [f"`{key}` would change nothing in {where}: {why}." for key, why in idle.items()]


def _reason(key: str, ignored: Mapping[str, str]) -> str:
    return next((why for part, why in ignored.items() if f"{key}.".startswith(f"{part}.")), "")


def _changes_its_file(key: str, value: Any) -> bool:
    study = key.partition(".")[0]
    try:
        return Draft(study, {key: value}).params != Draft(study, {}).params
    except EpilibError:  # it is valid only with the keys beside it, so it is new
        return True
