"""Which keys of params/ita.yaml cannot change a notebook's result, and why."""

from collections.abc import Mapping
from typing import Any

from epilib.models.ita import MODELS
from epilib.papers.ita.params import Params
from epilib.params.loading import Draft

_READ_BY_07 = {"country", "disease", "report_ages_percent", "r0_range", "runs", "wuhan"}
_REGIONAL = ["spatial", "files.regions", "files.borders", "files.flows"]
_FITTED = ["calibration.start", "data", "read", "release"]
_NEEDS_PARAMETER = {
    "disease.incubation_days": "a",
    "disease.alpha": "alpha",
    "disease.symptomatic": "rho",
    "testing": "x_I",
}


def idle_values(notebooks: Mapping[str, Any], overrides: Mapping[str, Any]) -> list[str]:
    """A sentence for each override, by its full key, that none of these notebooks would use.

    `notebooks` holds the params of each, by its name. Restating the file's own value is no fault.
    """
    ignored = [ignored_by(params, name) for name, params in notebooks.items()]
    faults = []
    for key, value in overrides.items():
        reasons = [_reason(key, each) for each in ignored]
        if (
            reasons
            and all(reasons)
            and Draft("ita", {key: value}).params != Draft("ita", {}).params
        ):
            because = "; ".join(dict.fromkeys(reasons))
            faults.append(f"`{key}` would change nothing in the chosen notebooks: {because}.")
    return faults


def ignored_by(params: Any, notebook: str) -> dict[str, str]:
    """Dotted keys, each with its reason. A notebook of the user's own may read any."""
    rules = {
        "07_ita_stratified_benchmark": _benchmark,
        "08_ita_scenarios": _scenarios,
        "09_ita_spatial": _spatial,
        "12_new_country": _country_report,
    }
    return rules[notebook](params) if notebook in rules else {}


def _reason(key: str, ignored: Mapping[str, str]) -> str:
    reasons = (reason for part, reason in ignored.items() if f"{key}.".startswith(f"ita.{part}."))
    return next(reasons, "")


def _country_report(_: Any) -> dict[str, str]:
    unread = [*_REGIONAL, "wuhan", "report_ages_percent", "calibration", "contacts_edition"]
    return dict.fromkeys(unread, "the country report does not read it")


def _benchmark(params: Params) -> dict[str, str]:
    unread = [key for key in Params.model_fields if key not in _READ_BY_07]
    unread += ["disease.hospital_days", "disease.icu_share", "disease.births_per_day"]
    ignored = dict.fromkeys(unread, "notebook 07 does not read it")
    return ignored | {"disease.infectious_days": "the benchmark takes `wuhan.infectious_days`"}


def _scenarios(params: Params) -> dict[str, str]:
    return _either(params, params.fits_country) | dict.fromkeys(_REGIONAL, "it is for notebook 09")


def _spatial(params: Params) -> dict[str, str]:
    ignored, files = _either(params, params.fits_regions), params.files
    ignored["runs"] = "notebook 09 needs only the ends of `r0_range`"
    for key, own in {"days": "days", "notified": "first_cases"}.items():
        ignored[key] = f"notebook 09 takes `spatial.{own}`"
    microregions = params.spatial.microregions and not files.regions
    if microregions or files.flows:
        for key in "spatial.distant_trips", "spatial.distance_km":
            ignored[key] = "recorded flows take the place of assumed trips"
    if microregions:
        ignored["files.ages"] = "the microregions have their own ages"
    if files.regions:
        ignored["spatial.microregions"] = "`files.regions` takes their place"
    if files.regions and not files.borders:
        ignored["spatial.commuting"] = "commuters need `files.borders`"
    return ignored


def _either(params: Params, fitted: bool) -> dict[str, str]:
    ignored = dict.fromkeys(["wuhan", "report_ages_percent"], "it is for notebook 07")
    for key, parameter in _NEEDS_PARAMETER.items():
        if parameter not in MODELS[params.model].parameters:
            ignored[key] = f"the {params.model} model has no use for it"
    if not params.vital_dynamics:
        for key in "disease.births_per_day", "disease.deaths_per_1000_a_year":
            ignored[key] = "`vital_dynamics` is off"
    if params.files.contacts:
        ignored["contacts_edition"] = "`files.contacts` takes the place of both editions"
    if params.data:
        ignored["release"] = "`data` takes the place of the Johns Hopkins series"
    else:
        ignored["read"] = "it says how to read `data`, which is not given"
    if not fitted:
        ignored |= dict.fromkeys(_FITTED, "the start is assumed, so no reports are fitted")
    return ignored
