"""The options for reading a user's file: the `read` key of a params file."""

from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from epilib.errors import EpilibError
from epilib.params.schema import File, Section


def _as_conditions(given: object) -> object:
    """Lets `where` be one condition, or a mapping from columns to one value or a list of them."""
    if not isinstance(given, Mapping):
        return [given] if isinstance(given, str) else given or ()
    return [
        f"{column}={'' if value is None else value}"
        for column, values in given.items()
        for value in (values if isinstance(values, list | tuple) else [values])
    ]


def _check_condition(condition: str) -> str:
    if "=" not in condition[1:]:
        raise EpilibError(f"write --where as COLUMN=VALUE, such as sex=female, not {condition!r}")
    return condition


Condition = Annotated[str, AfterValidator(_check_condition)]


class ReadOptions(Section, frozen=True):
    """What a user can say about a file that does not speak for itself."""

    date_column: str | None = None
    cases_column: str | None = None
    deaths_column: str | None = None
    place_column: str | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    counts: Literal["cumulative", "daily", "rows"] | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None
    sheet: str | None = None
    where: Annotated[tuple[Condition, ...], BeforeValidator(_as_conditions)] = ()
    deaths_file: File = None
    weeks: Literal["iso", "cdc"] | None = None
    dated_by: Literal["first", "last"] | None = None
    zeros: Literal["real", "missing"] | None = None
    rate_per: Annotated[float, Field(gt=0, allow_inf_nan=False)] | None = None
