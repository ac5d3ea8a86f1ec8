"""Which keys of params/ita.yaml cannot change a notebook's result, and why."""

from epilib.models.ita import MODELS
from epilib.papers.ita.params import Params

_READ_BY_07 = {"country", "disease", "report_ages_percent", "r0_range", "runs", "wuhan"}
REGIONAL = ["spatial", "files.regions", "files.borders", "files.flows"]
_FITTED = ["calibration.start", "calibration.by_state", "data", "read", "release"]
_NEEDS_PARAMETER = {
    "disease.incubation_days": "a",
    "disease.alpha": "alpha",
    "disease.symptomatic": "rho",
    "testing": "x_I",
}


def by_notebook(params: Params, notebook: str) -> dict[str, str]:
    return {f"ita.{key}": reason for key, reason in ignored_by(params, notebook).items()}


def ignored_by(params: Params, notebook: str) -> dict[str, str]:
    """Dotted keys, each with its reason. A notebook of the user's own may read any."""
    rules = {
        "07_ita_stratified_benchmark": _benchmark,
        "08_ita_scenarios": _scenarios,
        "09_ita_spatial": _spatial,
    }
    return rules[notebook](params) if notebook in rules else {}


def _benchmark(params: Params) -> dict[str, str]:
    unread = [key for key in Params.model_fields if key not in _READ_BY_07]
    unread += ["disease.hospital_days", "disease.icu_share", "disease.births_per_day"]
    ignored = dict.fromkeys(unread, "notebook 07 does not read it")
    return ignored | {"disease.infectious_days": "the benchmark takes `wuhan.infectious_days`"}


def _scenarios(params: Params) -> dict[str, str]:
    return _either(params, params.fits_country) | dict.fromkeys(REGIONAL, "it is for notebook 09")


def _spatial(params: Params) -> dict[str, str]:
    ignored, files = _either(params, params.fits_regions), params.files
    ignored["runs"] = "notebook 09 needs only the ends of `r0_range`"
    for key, own in {"days": "days", "notified": "first_cases"}.items():
        ignored[key] = f"notebook 09 takes `spatial.{own}`"
    if params.fits_states:
        ignored["release"] = "`calibration.by_state` takes the place of the Johns Hopkins series"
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


def unused_by_model(params: Params) -> dict[str, str]:
    ignored = {}
    for key, parameter in _NEEDS_PARAMETER.items():
        if parameter not in MODELS[params.model].parameters:
            ignored[key] = f"the {params.model} model has no use for it"
    if not params.vital_dynamics:
        for key in "disease.births_per_day", "disease.deaths_per_1000_a_year":
            ignored[key] = "`vital_dynamics` is off"
    return ignored


def _either(params: Params, fitted: bool) -> dict[str, str]:
    ignored = dict.fromkeys(["wuhan", "report_ages_percent"], "it is for notebook 07")
    ignored |= unused_by_model(params)
    if params.files.contacts:
        ignored["contacts_edition"] = "`files.contacts` takes the place of both editions"
    if params.data:
        for key in "release", "calibration.by_state":
            ignored[key] = "`data` takes the place of the published series"
    else:
        ignored["read"] = "it says how to read `data`, which is not given"
    if not fitted:
        ignored |= dict.fromkeys(_FITTED, "the start is assumed, so no reports are fitted")
    return ignored
