"""From a file and a name to a cleaned series."""

import datetime
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from epilib.data.places import find_place
from epilib.data.series.cleaning import clean
from epilib.data.series.columns import read_table
from epilib.data.series.incomplete import without_incomplete
from epilib.data.series.keys import proper_names, read_keys
from epilib.data.series.notes import Caution, Note, day_of, several, warn
from epilib.data.series.periods import period_of
from epilib.data.series.repairs import last_report
from epilib.data.series.request import Request
from epilib.data.series.rows import read_records
from epilib.data.series.tables import Source
from epilib.data.series.totals import Totals, running_totals
from epilib.data.series.vocabulary import MEASURES, words
from epilib.data.sources import SOURCES, fetch
from epilib.errors import EpilibError
from epilib.params.reading import ReadOptions

JHU = "time_series_covid19_{}_global.csv"
FEWEST_CASES = 100
FEWEST_DAYS = 28
MOST_CASES_EACH = 5
NO_SUDDEN_END = 100  # an outbreak with so many cases in a week is not over in the next
DEFAULTS = ReadOptions()
UNNAMED = "Your data"


@dataclass(frozen=True, eq=False)
class Series:
    place: str
    counts: pd.DataFrame  # cleaned totals by day: cases, and deaths and recovered if usable
    reported: pd.DataFrame  # before cleaning: NaN without a report, and perhaps more days
    notes: list[Note]
    population: int | None
    code: str | None = None  # ISO alpha-3 of a country; None for a region, whatever its name
    period: str = "daily"  # how often the source reports: daily, weekly or monthly
    zeros_are_real: bool = False  # and never a pause in the reports
    complete_until: str | None = None  # a date, if the file shows that later reports are short

    @property
    def cautions(self) -> list[Note]:
        """The notes that must be read, since the counts may be far off."""
        return [note for note in self.notes if note.is_caution]

    @property
    def complete(self) -> pd.DataFrame:
        """The counts for a trend: without incomplete last days, and with lost reports put in."""
        return without_incomplete(self.counts).loc[: self.complete_until]

    def until(self, day: datetime.date | str) -> "Series":
        """The series as it was known on that day. Cleaning looks ahead, so it is done again."""
        stale = clean(self.reported, self.zeros_are_real)[1]
        reported = self.reported.loc[: str(day)]
        counts, fresh = clean(reported, self.zeros_are_real)
        notes = [note for note in self.notes if note not in stale] + fresh
        return replace(self, counts=counts, reported=reported, notes=notes)


def load_series(
    file: Path | str | pd.DataFrame | None,
    country: str | None = None,
    options: ReadOptions = DEFAULTS,
    population: float | None = None,
) -> Series:
    """The counts of one place in a file or DataFrame or, with neither, in JHU's final release.

    Rates are scaled to `population`. Each of the series' cautions is also given as a warning.
    """
    if file is None:
        if not country:
            raise EpilibError("Name a country, or give a file of your own with --data.")
        place = find_place(country)
        series = _load(
            fetch(JHU.format("confirmed")),
            Request(ReadOptions(zeros="missing"), place.jhu),
            {measure: fetch(JHU.format(measure)) for measure in ("deaths", "recovered")},
        )
        return replace(series, place=place.name, population=place.population, code=place.iso3)
    source = as_source(file)
    others = {"deaths": options.deaths_file} if options.deaths_file else {}
    series = _load(source, Request(options, country or None, population=population), others)
    for caution in series.cautions:
        warn(str(caution), Caution)
    return series


def places_in(file: Path | str | pd.DataFrame, options: ReadOptions = DEFAULTS) -> list[str]:
    """The names in a file's widest column of several places."""
    source, request = as_source(file), Request(options)
    with blamed_on(source):
        keys, _ = read_keys(read_table(source, request, []), request)
        columns = [proper_names(key.names) for key in keys if key.is_place]
        if not any(columns):
            raise EpilibError("It has no column of places. Name one with --place-column.")
    with_several = [names for names in columns if len(names) > 1]
    with_any = [names for names in columns if names]
    return sorted((with_several or with_any)[0])


def require_enough(counts: pd.DataFrame) -> None:
    """Stop if there are too few cases, or too few days since the first, to fit a model."""
    cases = counts["cases"]
    new = int(cases.iloc[-1] - cases.iloc[0]) if len(cases) else 0
    days = int((cases > 0).sum())
    if new < FEWEST_CASES or days < FEWEST_DAYS:
        raise EpilibError(
            f"Too few {'cases' if new < FEWEST_CASES else 'days'} to fit: "
            f"{several(new, 'new case')} in {several(days, 'day')}, where {FEWEST_CASES} in "
            f"{FEWEST_DAYS} days or more are needed. Use a longer period or a larger area."
        )


def require_plausible(cases: float, population: float, setting: str = "--population") -> None:
    """Stop at more cases for each person than reinfection explains."""
    if cases > MOST_CASES_EACH * population:
        raise EpilibError(
            f"{cases:,.0f} cases cannot be among {population:,.0f} people. Check {setting}."
        )


def to_csv(series: Series) -> str:
    """The cleaned totals as `date,cases,deaths`, with deaths empty if none were reported."""
    table = series.counts.reindex(columns=["cases", "deaths"])
    return str(table.to_csv(date_format="%Y-%m-%d", lineterminator="\n"))


def as_source(file: Path | str | pd.DataFrame | pd.Series) -> Source:
    if isinstance(file, pd.Series):
        return file.to_frame(file.name or "cases")
    return file if isinstance(file, pd.DataFrame) else Path(file)


@contextmanager
def blamed_on(source: Source) -> Iterator[None]:
    try:
        yield
    except EpilibError as error:
        name = source.name if isinstance(source, Path) else UNNAMED
        raise EpilibError(f"{name}: {error}") from None


def _load(source: Source, request: Request, given: dict[str, Path]) -> Series:
    """The cases of one source, joined by the other measures from the files given or beside it."""
    notes: list[Note] = []
    options = request.options
    first = _read(source, request.but(deaths_column=None) if given else request, notes)
    reported, population = first.table, first.records.population
    beside = _siblings(source) if isinstance(source, Path) else {}
    wanted = {measure: path for measure, path in beside.items() if measure not in reported}
    for measure, path in (wanted | given).items():
        remarks: list[Note] = []
        try:
            second = _read_second(path, replace(request, measure=measure), first, remarks)
        except EpilibError as error:
            if measure == "deaths" and measure in given:
                raise
            left_out = "Recoveries" if measure == "recovered" else "Its deaths"
            notes.append(Note(str(error), f"{left_out} are left out."))
            continue
        reported = reported.drop(columns=reported.filter(like=measure).columns)
        reported = reported.join(second.table.filter(like=measure))
        population = population or second.records.population
        if measure == "deaths":
            if measure not in given:
                notes.append(Note(f"{path.name} lies beside the cases.", "It gives the deaths."))
            notes += [note for note in remarks if note not in notes]
    if "deaths" not in reported:
        done = "Only cases are used. Give --deaths-column or --deaths-file to add them."
        notes.append(Note("No deaths were found.", done))
    if "recovered" not in reported:
        notes.append(Note("No recovered counts were found.", "The fits do without them."))
    zeros_are_real = options.zeros == "real"
    if not options.zeros:
        zeros_are_real = _believes_zeros(reported["cases"], first.were_new, notes)
    if end := first.last_complete:
        found = f"The file shows that the reports after {day_of(end)} are not yet complete."
        notes.append(Note(found, "Trends and forecasts rest on those before."))
    counts, repairs = clean(reported, zeros_are_real)
    name = first.records.place or (Path(source.stem).stem if isinstance(source, Path) else UNNAMED)
    period = period_of(reported["cases"].dropna().index)
    series = Series(name, counts, reported, notes + repairs, population, first.records.code, period)
    return replace(series, zeros_are_real=zeros_are_real, complete_until=end and str(end.date()))


def _believes_zeros(totals: pd.Series, were_new: bool, notes: list[Note]) -> bool:
    """Zeros that a file spells out are real, unless they end a large outbreak at a stroke."""
    day = totals.index[last_report(totals.to_numpy())]
    if totals[day:].count() < 2:
        return were_new
    week = totals.interpolate()[:day].iloc[-8:]
    found = f"No cases are added after {day_of(day)}."
    if were_new and week.max() - week.min() < NO_SUDDEN_END:
        notes.append(Note(found, "If those zeros stand for no report, give --zeros missing."))
        return True
    done = "That was taken for the end of the reports. If there were none, give --zeros real."
    notes.append(Note(found, done, is_caution=were_new))
    return False


def _read(source: Source, request: Request, notes: list[Note]) -> Totals:
    with blamed_on(source):
        records = read_records(read_table(source, request, notes), request, notes)
        is_unlabelled = not request.named and records.labels in ({"cases": ""}, {"cases": "value"})
        if isinstance(source, Path) and is_unlabelled:
            _refuse_other_counts(source)
        if isinstance(source, Path) and records.implied and "cumulative" in words(source.stem):
            records = replace(records, implied="cumulative")  # as a hub's truth-Cumulative Cases
        return running_totals(records, request, notes)


def _read_second(path: Path, request: Request, first: Totals, notes: list[Note]) -> Totals:
    """The deaths or recoveries of the same people as the cases. Options about cases do not hold."""
    changes: dict[str, None] = {"cases_column": None}
    if request.measure != "deaths":
        changes["deaths_column"] = None
    if request.options.counts == "rows":
        changes["counts"] = None
    if words(request.options.sheet or "") & MEASURES["cases"]:
        changes["sheet"] = None
    second = _read(path, request.but(**changes), notes)
    ours, theirs = first.records, second.records
    is_elsewhere = ours.place and theirs.place and ours.place != theirs.place
    is_wider = ours.narrowed - theirs.narrowed or (ours.is_excerpt and not theirs.names_its_place)
    if is_elsewhere or is_wider:
        raise EpilibError(f"{path.name}: Nothing in it shows that it is about the same people.")
    return second


def _refuse_other_counts(path: Path) -> None:
    """Nothing inside a wide table says what it counts, but its name or its checksum may."""
    for measure in ("deaths", "recovered"):
        pinned = SOURCES[JHU.format(measure)]
        if words(path.name) & MEASURES[measure] or (
            path.stat().st_size == pinned.size and not pinned.fault(path)
        ):
            raise EpilibError(
                f"It counts {measure}, not cases. Give the file of confirmed cases, "
                "and this one is read too if it lies beside it."
            )


def _siblings(path: Path) -> dict[str, Path]:
    """The files beside this one that are named alike, but for deaths or recovered."""
    cases = "|".join(["confirmed.cases", *sorted(MEASURES["cases"], key=len, reverse=True)])
    if not (word := re.search(rf"(?i)({cases})(?![a-z])", path.name)):
        return {}
    before, after = (
        re.escape(part) for part in (path.name[: word.start()], path.name[word.end() :])
    )
    return {
        measure: file
        for measure in ("deaths", "recovered")
        for file in sorted(path.parent.iterdir())
        if re.fullmatch(f"(?i){before}({'|'.join(MEASURES[measure])}){after}", file.name)
    }
