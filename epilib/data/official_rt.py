"""Germany's official reproduction number, which our estimates are held against."""

import pandas as pd

from epilib.data.sources import fetch
from epilib.data.stand_ins import real_or_stand_in


def official_reproduction_number() -> pd.Series:
    """The Robert Koch Institute's 7-day estimate for Germany, by the day that symptoms began."""

    def read() -> pd.Series:
        table = pd.read_csv(fetch("Nowcast_R_aktuell.csv"), index_col="Datum", parse_dates=True)
        return table["PS_7_Tage_R_Wert"].dropna()

    def nothing() -> pd.Series:
        return pd.Series(index=pd.DatetimeIndex([]), dtype=float)

    return real_or_stand_in(read, nothing, "an empty series")
