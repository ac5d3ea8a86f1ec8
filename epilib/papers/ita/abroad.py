"""Notebooks 08 and 09 fit the first weeks of steady growth, or assume a start if there are none."""

import datetime

from epilib.data.places import country_code
from epilib.errors import EpilibError
from epilib.study.place import Place

_SHORTEST = datetime.timedelta(days=10)
_FIRST_CASES = 100  # before these, reports are mostly of travellers


def choose(place: Place) -> None:
    if place.params.data:  # without a file, it can assume a start and needs no counts
        place.find_counts()
    _choose_sources(place)
    if not place.params.calibration.fit:
        return
    try:
        _choose_window(place)
    except EpilibError as error:
        if any(map(place.is_given, ["data", "calibration"])):
            raise
        place.choose("calibration.fit", False, f"there is nothing to fit. {error}")


def _choose_sources(place: Place) -> None:
    params = place.params
    code = country_code(params.country)
    if params.data and not code and not (params.files.ages and params.files.contacts):
        raise EpilibError(
            f"No ages and contacts are known for {params.country}. Set `country` to the country "
            "that the file is from, or give `files.ages` and `files.contacts`."
        )
    if code == "BRA":  # with the user's own counts
        place.choose("contacts_edition", place.paper.contacts_edition, "as in the report")
        place.choose("spatial.microregions", place.paper.spatial.microregions, "as in the report")
    elif params.contacts_edition == "2017" or params.spatial.microregions or params.fits_states:
        raise EpilibError(
            "`contacts_edition: 2017`, `calibration.by_state` and `spatial.microregions` are for "
            "Brazil only."
        )


def _choose_window(place: Place) -> None:
    paper, given = place.paper.calibration, place.params.calibration
    length = paper.end - paper.start
    if not place.params.data and max(given.start + length, given.end).year > 2020:
        place.choose("release", "final", "the paper's release ends before the dates given")
    cases = place.counts.cases

    if place.is_given("calibration.end"):
        first = max(given.end - length, cases.index[0].date())
        place.choose("calibration.start", first, f"up to {length.days} days before the end")
        return
    if place.is_given("calibration.start"):
        start = given.start
    else:
        if cases.max() < _FIRST_CASES:
            raise EpilibError(f"{place.params.country} reports fewer than {_FIRST_CASES} cases.")
        start = max(place.takeoff(), (cases >= _FIRST_CASES).idxmax().date())
        reason = f"reports are steady by then, and have passed {_FIRST_CASES} cases"
        start = place.choose("calibration.start", start, reason)
    weekly = cases.diff(7)[str(start + _SHORTEST) : str(start + length)].dropna()
    if weekly.empty:
        raise EpilibError(f"Fewer than {_SHORTEST.days} days of data follow {start}.")
    reason = f"the end of the busiest week in the first {length.days + 1} days"
    place.choose("calibration.end", weekly[::-1].idxmax().date(), reason)
