"""The figures of notebooks 08 and 09, with their captions."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy import sparse

from epilib.data.demography import Demography
from epilib.engine import Run
from epilib.papers.ita import charts
from epilib.papers.ita.atlas import Atlas, Layer
from epilib.papers.ita.outcomes import as_dates
from epilib.papers.ita.territory import Territory
from epilib.report.style import legend_above, panels
from epilib.report.text import day_of, escape
from epilib.study import Study

_CURVES = {
    "cases": "New cases with symptoms a day",
    "H": "People who need a hospital bed",
    "L": "People who need intensive care",
}


class Figures:
    """Notebook 08's, which are of a whole country."""

    def __init__(self, study: Study) -> None:
        self._save, self._params = study.figure, study.params
        self._country = escape(study.params.country)
        self._day_zero = pd.Timestamp(study.params.calibration.end)

    def contacts(self, people: Demography) -> None:
        settings = {name.capitalize(): matrix for name, matrix in people.reciprocal().items()}
        self._save(
            charts.contact_panels(settings, people.bands),
            "extra_contacts",
            f"""Daily contacts in {self._country}, by setting. A row is one person's age, and its
            colours say how many people of each age that person meets.""",
            alt="Four heat maps of age against age, for home, work, school and other places.",
        )

    def scenario_contacts(self, people: Demography, matrices: Mapping[str, np.ndarray]) -> None:
        usual = np.sum([*people.reciprocal().values()], axis=0)
        self._save(
            charts.contact_panels(matrices, people.bands, usual),
            "extra_scenario_contacts",
            f"""Contacts in {self._country} under each scenario, as a multiple of the usual ones.
            Blue marks contacts that the measures remove, and red those that they add.""",
            alt="A heat map of age against age for each scenario, bluer where it is stricter.",
        )

    def fit(self, reported: pd.Series, modelled: pd.DataFrame) -> None:
        self._save(
            charts.fit_panel(reported.diff().iloc[1:], modelled.diff(), self._day_zero),
            "extra_calibration",
            f"""The ITA model fitted to the first reports from {self._country}, and carried on with
            no measures. Hollow points were not fitted. The scale is logarithmic, so steady growth
            is a straight line, and days without a report are left out.""",
            alt="Daily cases as points around a rising line, which fans out after day 0.",
        )

    def plans(
        self, curves: Mapping[str, charts.Curves], output: str, name: str, beds: float | None = None
    ) -> None:
        what, r0 = _CURVES[output], self._params.r0_range
        self._save(
            charts.plan_panels(curves, output, what, beds),
            name,
            f"""{what} in {self._country}, simulated with measures from {day_of(self._day_zero)}.
            Grey spans all runs, with R0 from {min(r0):g} to {max(r0):g}. Lines are the runs at the
            median R0, from two starts.""",
            alt=f"{what} by date, in a panel for each plan, as two curves in a grey band.",
        )

    def deaths_by_age(self, deaths: pd.DataFrame, dashed: list[str]) -> None:
        figure, axes = panels(height=4.2)
        for name, line in deaths.items():
            label = str(name).replace("$", r"\$")
            axes.plot(line, "o--" if name in dashed else ".-", markersize=4, label=label)
        axes.set(xlabel="Age", ylabel=f"Deaths by day {self._params.days}")
        axes.tick_params("x", labelrotation=45)
        legend_above(figure, 3)
        self._save(
            figure,
            "extra_deaths_by_age",
            f"""Simulated deaths in {self._country} by age, at the median R0 and from the notified
            cases. The dashed scenarios isolate the elderly.""",
            alt="A line of deaths against age for each scenario.",
        )


class RegionalFigures(Figures):
    """Notebook 09's."""

    def __init__(self, study: Study, territory: Territory) -> None:
        super().__init__(study)
        self._territory, self._atlas = territory, Atlas(territory)
        self._spatial = study.params.spatial
        self._first = escape(territory.regions.table.name.iloc[territory.origin])

    def travel(self, commuters: sparse.csr_array, distant: sparse.csr_array) -> None:
        source = "assumed" if self._territory.regions.flows is None else "recorded"
        trips = {"Commuting (assumed)": commuters, f"Distant trips ({source})": distant}
        self._save(
            self._atlas.links(trips),
            "extra_travel",
            f"""Travel between the regions of {self._country}. Within each map, a wider line carries
            more people. The star marks {self._first}, where the first cases are put.""",
            alt="Two maps with lines between regions: short for commuters, long for distant trips.",
        )

    def arrival(self, with_all: pd.Series, by_road: pd.Series) -> None:
        self._save(
            self._atlas.maps(
                Layer(with_all, "Arrival with all travel", self._day_zero),
                Layer(by_road, "Arrival with commuting only", self._day_zero),
                one_scale=True,
            ),
            "extra_arrival",
            f"""Simulated dates on which the regions of {self._country} reach
            {self._spatial.arrival_per_100k:g} reported cases in 100,000, with and without distant
            trips: medians of stochastic runs. The star marks the first cases, and both maps have
            the same imports. Grey is not reached by day {self._spatial.arrival_days}.""",
            alt="Two maps of regions coloured by date, dark for early and light for late.",
        )

    def demand(self, numbers: Mapping[str, np.ndarray], plan: str) -> None:
        sizes = self._territory.sizes
        per_100k = 100_000 / np.where(sizes > 0, sizes, np.nan)
        self._save(
            self._atlas.maps(
                Layer(numbers["ICU full on day"], "ICU beds are full", self._day_zero),
                Layer(numbers["peak ICU"] * per_100k, "Peak ICU patients in 100,000"),
                Layer(numbers["deaths"] * per_100k, "Deaths in 100,000"),
            ),
            "extra_maps",
            f"""A simulated epidemic in {self._country} under "{escape(plan)}", at R0 =
            {self._spatial.r0:g} and with assumed beds. It is no account of what happened. The star
            marks the first cases. Grey regions do not fill their beds in the run.""",
            alt="Three maps of regions, coloured by when beds fill, by peak demand and by deaths.",
        )

    def national(self, runs: Mapping[str, Run], plan: str, strictest: str) -> None:
        figure, axes = panels(1, 2, height=3.9)
        first = slice(self._territory.origin, self._territory.origin + 1)
        areas = {"The whole country": slice(None), "The first region": first}
        for panel, (title, rows) in zip(axes, areas.items(), strict=True):
            for (label, run), line in zip(runs.items(), ["-", "--", "-."], strict=False):
                dates = as_dates(run.days, self._day_zero)
                panel.plot(dates, run["L"][rows].sum(axis=0), line, label=label)
            beds = self._territory.icu_beds[rows].sum()
            panel.axhline(beds, color="black", lw=0.9, ls=":", label="Beds")
            panel.set(title=title, ylabel=_CURVES["L"])
        legend_above(figure)
        self._save(
            figure,
            "extra_national",
            f"""Simulated demand for intensive care in {self._country} and in {self._first}, at R0 =
            {self._spatial.r0:g} under "{escape(plan)}": with all travel, without distant trips, and
            with "{escape(strictest)}" in {self._first} alone.""",
            alt="Two panels, each with three curves of patients by date and a line for the beds.",
        )

    def against_reports(self, compared: Mapping[str, pd.DataFrame]) -> None:
        self._save(
            charts.arrival_panels(compared, self._day_zero),
            "extra_arrival_by_state",
            """When each Brazilian state passed two thresholds, as reported and in a model that was
            fitted to national cases only. Points are medians of stochastic runs, and bars hold nine
            runs in ten. Points above the diagonal are late.""",
            alt="Two scatter plots of modelled against reported dates, a point for each state.",
        )
