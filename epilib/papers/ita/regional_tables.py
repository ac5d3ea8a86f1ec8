"""The tables of notebook 09: how its run starts, and what it gives each region and state."""

import numpy as np
import pandas as pd

from epilib.papers.ita.calibration import Calibration
from epilib.papers.ita.charts import in_words, tabulate, with_dates
from epilib.papers.ita.early_fit import judge, origin_of
from epilib.papers.ita.epidemic_start import Outbreak, weekly_error
from epilib.papers.ita.territory import Territory
from epilib.report.text import day_of, escape, say, show
from epilib.study import Study

_SHOWN = ["arrival day", "infections", "deaths", "peak hospital", "peak ICU", "ICU full on day"]


def start(
    study: Study, territory: Territory, outbreak: Outbreak, fit: Calibration | None, plan: str
) -> None:
    """The values of the central run, with any warnings about them."""
    params, table = study.params, territory.regions.table
    values = {
        "people": territory.sizes.sum(),
        "regions": len(table),
        "ICU beds, assumed": territory.icu_beds.sum(),
        f"first cases in {territory.origin_name}": np.sum(outbreak.seeds),
        "days before day 0 that they are there": outbreak.lead,
        "imports a day": np.sum(outbreak.imports),
        "cases for each one that is reported": params.under_reporting,
        "R0 from day 0 on": params.spatial.r0,
    }
    if fit:
        values["fitted R0, until day 0"] = fit.r0
        values["error in weekly cases (%)"] = 100 * weekly_error(fit)
        judge(study, fit, params.spatial.r0, "spatial.r0")
        if not np.any(outbreak.seeds):
            study.warn("The imports alone give more cases than were fitted.", "Lower their number.")
    caption = f'{origin_of(study, fit)} The plan is "{escape(plan)}".'
    show(pd.Series(values).rename_axis("quantity").to_frame("value"), caption)

    for name, members in territory.places.items():
        own = params.spatial.local[name].model_dump(exclude_none=True)
        say(f"- {escape(name)} has its own: {escape(own)}.")
        if (territory.in_state(name) & ~members).any():
            state = table.state[territory.in_state(name)].iloc[0]
            study.warn(f"{name} was read as the region.", f"Write `{state}` for the whole state.")


def regions(
    study: Study, territory: Territory, numbers: pd.DataFrame, by_road: pd.DataFrame
) -> None:
    """Save every region's numbers, with three for commuting alone, and show the largest."""
    table, day_zero = territory.regions.table, pd.Timestamp(study.params.calibration.end)
    people = pd.Series(territory.sizes)
    results = table[["name"]].reset_index()
    for suffix, run in {"": numbers, ", commuting only": by_road}.items():
        results[f"arrival day{suffix}"] = run["arrival day"]
        results[f"peak day{suffix}"] = run["peak symptomatic day"]
        results[f"attack rate (%){suffix}"] = 100 * run.infections / people.where(people > 0)
    if "state" in table:
        results["state"] = table.state.to_numpy()
    results["people"], results["ICU beds"] = people, territory.icu_beds
    results = results.join(numbers.drop(columns="arrival day"))
    study.save(
        with_dates(results, day_zero),
        "extra_regions",
        f"""Each region of {escape(study.params.country)}: simulated arrival, infections, deaths and
        demand for beds, with limits. Days count from {day_of(day_zero)}; inf is not in the run.""",
    )
    show(in_words(results.nlargest(8, "people").set_index("name"), _SHOWN, day_zero))


def states(study: Study, territory: Territory, numbers: pd.DataFrame) -> None:
    names = territory.regions.table.groupby("state").state_name.first()
    by_state = numbers.set_axis(pd.MultiIndex.from_frame(names.reset_index(name="name")))
    tabulate(study, by_state, "extra_states", _SHOWN, "Each state's central run, and its limits.")
