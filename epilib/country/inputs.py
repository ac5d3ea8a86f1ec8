"""From the arguments of `analyse` to checked params and a series."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from epilib.country import handover
from epilib.country import params as new_country
from epilib.data.places import country_code
from epilib.data.series import ReadOptions, Series, load_series
from epilib.errors import EpilibError
from epilib.papers.ita import params as ita
from epilib.params import load_params
from epilib.params.loading import Draft, qualified

STUDIES = ("new_country", "ita")


def read_inputs(
    source: str | Path | pd.DataFrame | None,
    overrides: Mapping[str, Any],
    read: Series | None = None,
) -> tuple[new_country.Params, ita.Params, Series | None]:
    """The params, and the series too if it is the user's own. `read` is that, if it is at hand."""
    changes = dict(overrides)
    if source is not None and not isinstance(source, str | Path | pd.DataFrame):
        raise EpilibError(
            f"Give a country's name, a file or a DataFrame, not a {type(source).__name__}."
        )
    own = isinstance(source, pd.DataFrame) or (source is not None and _is_file(source))
    if isinstance(source, str | Path):
        changes["new_country.data" if own else "new_country.country"] = str(source)
    params, report = (load_params(study, changes) for study in STUDIES)
    is_table = isinstance(source, pd.DataFrame)
    if read or (not is_table and (not params.data or handover.folder_for(params))):
        return params, report, read

    # The country that the params file came with is not that of a user's data.
    edited = not own and Draft("new_country", changes).is_given("country")
    named = edited or "new_country.country" in changes
    data = source if isinstance(source, pd.DataFrame) else params.data
    series = load_series(data, params.country if named else None, params.read, params.population)
    if not named:
        params = load_params("new_country", changes | {"new_country.country": series.place})
    return params, report, series


def refuse_unused(overrides: Mapping[str, Any], why_no_scenarios: Callable[[], str]) -> None:
    """Stop at plans among the overrides that would have no effect on a country's analysis."""
    keys = {key.split(".")[1] for key in overrides if key.startswith("ita.")}
    if keys >= {name for name, field in ita.Params.model_fields.items() if field.is_required()}:
        return  # a whole copy of the file, such as a report's params.yaml, asks for nothing
    if "chains" in keys:
        raise EpilibError(
            "ita.chains count days from the start of an imagined epidemic, and only notebooks 08 "
            "and 09 run them. For a country's own dates, give the plan as new_country.what_if."
        )
    if "scenarios" in keys and (reason := why_no_scenarios()):
        raise EpilibError(f"Your ita.scenarios cannot be run, because {reason}.")


def as_overrides(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords of `analyse` as full dotted keys."""
    return qualified({_key_for(name, value): value for name, value in settings.items()}, STUDIES)


def _key_for(name: str, value: Any) -> str:
    if name == "disease" and isinstance(value, str):
        name = "disease_name"
    if name in ReadOptions.model_fields:
        name = f"read.{name}"
    return f"new_country.{name}" if name.split(".")[0] in new_country.Params.model_fields else name


def _is_file(source: str | Path) -> bool:
    """A missing file is still meant as one if it has an extension or a folder, unlike U.S.A."""
    path = Path(source)
    if isinstance(source, Path) or path.is_file():
        return True
    return (path.suffix[1:].isalnum() or "/" in source) and not country_code(source)
