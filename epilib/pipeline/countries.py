"""`epilib country`: reports for one place or many, on local cores or a Dask cluster."""

import sys
import warnings
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from epilib import settings
from epilib.country import unread_keys
from epilib.country.analysis import Analysis
from epilib.country.inputs import STUDIES, read_inputs, refuse_unused
from epilib.country.params import Params
from epilib.data.places import country_code, is_region_among, jhu_countries
from epilib.data.series import Caution, load_series, places_in
from epilib.data.sources import Unavailable
from epilib.errors import EpilibError
from epilib.params import load_params
from epilib.params.files import read_yaml
from epilib.params.loading import layered, naming_the_file, qualified
from epilib.pipeline import country_folders as folders
from epilib.pipeline import notebooks, workers
from epilib.pipeline.country_task import NOTEBOOK, Outcome, Task, prepare
from epilib.pipeline.progress import bars, console
from epilib.study.idle_values import idle_values, in_words
from epilib.writing import folder_name, require_writable


def run(
    names: Sequence[str],
    layers: Sequence[Mapping[str, Any]],
    out: Path | None,
    scheduler: str | None,
) -> None:
    if not all(map(country_code, names)) and country_code(" ".join(names)):
        raise EpilibError(f'Put quotes round a name of several words: "{" ".join(names)}".')
    with naming_the_file(layers, STUDIES):
        overrides = _merged(layers, names)
        params, _ = (load_params(study, overrides) for study in STUDIES)
    notebooks.read(settings.workspace() / "notebooks" / f"{NOTEBOOK}.py")
    everything = list(names) == ["all"]
    names = _places(names, params, overrides)
    many = len(names) > 1 or everything
    out = out or settings.output_root() / "results" / "countries"
    require_writable([out])
    if many:
        folders.refuse_foreign_index(out)

    outcomes: dict[str, Outcome] = {}
    cautions: list[str] = []
    with bars() as progress, warnings.catch_warnings(action="ignore", category=Caution):
        bar = progress.add_task("Countries", total=len(names))

        def finish(outcome: Outcome, status: str) -> None:
            outcomes[outcome.place] = outcome
            progress.advance(bar)
            if len(names) > 1:
                console.print(
                    f"[{len(outcomes)}/{len(names)}] {outcome.place}: {outcome.reason or status}"
                )

        fingerprints: dict[str, str] = {}

        def to_do() -> Iterator[Task]:
            warned = False
            for name in names:
                try:
                    analysis = _checked(name, overrides)
                    task = prepare(analysis, overrides)
                except Unavailable:
                    raise
                except EpilibError as error:
                    finish(Outcome(name, str(error)), "")
                    continue
                for note in analysis.series.notes:
                    if note.is_caution:
                        cautions.append(f"CAUTION for {task.place}: {note}")
                    elif params.data and len(names) == 1:
                        print(f"Note: {note}", file=sys.stderr)
                if not warned:
                    _warn_of_idle(overrides, analysis, is_alone=not many)
                    warned = True
                if headline := folders.finished(out / folder_name(task.place), task.fingerprint):
                    finish(Outcome(task.place, headline=headline), "already done")
                elif task.place not in fingerprints:
                    fingerprints[task.place] = task.fingerprint
                    yield task

        for outcome in workers.carry_out_all(to_do(), len(names), scheduler):
            finish(folders.save(outcome, fingerprints[outcome.place], out), "done")
    for caution in cautions:  # last, so that the progress does not scroll them away
        print(caution, file=sys.stderr)
    _conclude(list(outcomes.values()), out, many, strict=not everything)


def example() -> dict[str, Any]:
    """The settings of the synthetic epidemic that comes with the package."""
    folder = settings.shipped_workspace() / "params" / "examples"
    data = {"new_country.data": str(folder / "synthetic_epidemic.csv")}
    return read_yaml(folder / "synthetic_epidemic.yaml") | data


def _merged(layers: Sequence[Mapping[str, Any]], names: Sequence[str]) -> dict[str, Any]:
    kept = [qualified(layer, STUDIES) for layer in layers]
    for layer in kept:
        theirs = layer.get("new_country.country")
        if theirs and any(_identity(name) != _identity(theirs) for name in names):
            for key in Params.tied_to_country:  # these are another place's
                layer.pop(f"new_country.{key}", None)
    return layered(kept, STUDIES)


def _identity(name: str) -> str:
    return country_code(name) or name


def _places(names: Sequence[str], params: Params, overrides: Mapping[str, Any]) -> Sequence[str]:
    """Those that were named, every one for `all`, or else the one of the params or of the file."""
    if list(names) == ["all"]:
        names = places_in(params.data, params.read) if params.data else jhu_countries()
    for key in "population", "icu_beds", "patients":
        if len(names) > 1 and getattr(params, key):
            raise EpilibError(
                f"One value of {key} cannot be right for several places. Run them one at a time."
            )
    if names:
        return names
    if "new_country.country" in overrides:
        return [params.country]
    if not params.data:
        raise EpilibError("Name a country, or `all`, or give a file of your own with --data.")
    return [""]  # the file will say


def _checked(name: str, overrides: Mapping[str, Any]) -> Analysis:
    """Read a place's data here, where the files are, and refuse what cannot be analysed."""
    series = None
    if not name:
        params = load_params("new_country", overrides)
        series = load_series(params.data, None, params.read, params.population)
        name = series.place
        # Chile.csv, which only its name places. But AZ.csv may be Arizona's.
        if not series.code and country_code(name) and not is_region_among(name, [name]):
            series = None
    changes = {**overrides, "new_country.country": name}
    analysis = Analysis(*read_inputs(None, changes, series))
    refuse_unused(overrides, lambda: analysis.why_no_scenarios)
    return analysis


def _warn_of_idle(overrides: Mapping[str, Any], analysis: Analysis, is_alone: bool) -> None:
    """Among several places, one that lacks ages says nothing about the others."""
    holds_for_all = is_alone or not analysis.params.as_covid
    why_no_scenarios = analysis.why_no_scenarios if holds_for_all else ""
    unread = unread_keys.in_report(analysis.params, analysis.ita, why_no_scenarios)
    for fault in in_words(idle_values([unread], overrides), "this report"):
        print(f"Warning: {fault}", file=sys.stderr)


def _conclude(outcomes: Sequence[Outcome], out: Path, many: bool, strict: bool) -> None:
    failed = sorted(outcome.place for outcome in outcomes if outcome.reason)
    if not many:
        [outcome] = outcomes
        if failed:
            raise EpilibError(outcome.reason)
        folders.refresh_index(out)
        console.print(f"Open {out / folder_name(outcome.place) / 'report.html'}")
        return
    folders.write_index(out, outcomes)
    made = len(outcomes) - len(failed)
    console.print(f"{made} of {len(outcomes)} have a report. Open {out / 'index.html'}")
    if not made or (strict and failed):
        raise EpilibError(f"No report for {', '.join(failed[:10])}. The index says why.")
