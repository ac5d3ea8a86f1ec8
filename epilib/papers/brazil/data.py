"""The counts by state that the Brazil paper used, uncleaned."""

import pandas as pd

from epilib.data.sources import fetch
from epilib.data.stand_ins import SIMULATED, real_or_stand_in
from epilib.papers.brazil import stand_in

__all__ = ["brazil_by_state"]


def brazil_by_state() -> pd.DataFrame:
    """Cumulative cases by date, a column for each state. A day with no report is NaN."""

    def read() -> pd.DataFrame:
        table = pd.read_csv(fetch("COVID-19_Brazil_CONFIRMED.csv"), index_col="Province")
        cases = table.filter(regex=r"^\d{4}-").T
        return cases.set_index(pd.DatetimeIndex(cases.index, name="date"))

    return real_or_stand_in(read, lambda: stand_in.counts()[["cases"]], SIMULATED)
