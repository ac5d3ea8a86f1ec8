"""Which keys of the params cannot change a country's report, and why."""

from epilib.country.params import Params, Severity
from epilib.papers.ita import params as ita
from epilib.papers.ita.unread_keys import REGIONAL, unused_by_model

_NOT_READ = "the country report does not read it"
_OF_OTHER_NOTEBOOKS = [*REGIONAL, "wuhan", "report_ages_percent", "calibration", "contacts_edition"]
_FROM_NEW_COUNTRY = ["country", "population", "data", "read", "release"]
_NEED_AGES = ["severity", "deaths_reported", "vaccines_from"]


def by_notebook(_: Params, notebook: str) -> dict[str, str]:
    keys = _OF_OTHER_NOTEBOOKS if notebook == "12_new_country" else []
    return {f"ita.{key}": _NOT_READ for key in keys}


def in_report(params: Params, report: ita.Params, why_no_scenarios: str) -> dict[str, str]:
    """Full keys, each with its reason, for a report with these settings."""
    unread = [*_OF_OTHER_NOTEBOOKS, *_FROM_NEW_COUNTRY, "under_reporting", "chains"]
    of_ita = dict.fromkeys(unread, _NOT_READ)
    own: dict[str, str] = {}
    if why_no_scenarios:
        of_ita = dict.fromkeys(ita.Params.model_fields, why_no_scenarios) | of_ita
        del of_ita["icu_beds_per_100k"]
        own |= dict.fromkeys(_NEED_AGES, why_no_scenarios)
        if params.patients:
            del own["severity"]
            used = ["hospital_days", "admission_days"] if params.as_covid else ["hospital_days"]
            own |= {
                f"severity.{k}": why_no_scenarios for k in Severity.model_fields if k not in used
            }
    if not params.as_covid:
        own |= dict.fromkeys(["waves", "ages_from"], "it is for COVID-19 alone")
    if not any(step.scenario for plan in params.what_if.values() for step in plan):
        own["scenario_now"] = of_ita["testing"] = "no plan in `what_if` names a scenario"
        of_ita = unused_by_model(report) | of_ita
    if params.icu_beds:
        of_ita["icu_beds_per_100k"] = "`icu_beds` takes its place"
    if params.what_if:
        own["cuts"] = "the plans in `what_if` take their place"
    if not params.data and not params.patients:
        own["read"] = "it says how to read `data`, which is not given"
    parts = {"new_country": own, "ita": of_ita}
    return {f"{study}.{key}": why for study, keys in parts.items() for key, why in keys.items()}
