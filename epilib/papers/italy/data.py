"""The counts of Italy's Civil Protection, uncleaned."""

import pandas as pd

from epilib.data.sources import fetch
from epilib.data.stand_ins import SIMULATED, real_or_stand_in
from epilib.errors import unknown
from epilib.papers.italy import stand_in

__all__ = ["civil_protection"]


def civil_protection(region: str | None = None) -> pd.DataFrame:
    """Active cases, recovered, deaths and cumulative cases in Italy or in one of its regions."""
    columns = {
        "totale_positivi": "active",
        "dimessi_guariti": "recovered",
        "deceduti": "deaths",
        "totale_casi": "cases",
    }

    def read() -> pd.DataFrame:
        table = pd.read_csv(
            fetch(f"dpc-covid19-ita-{'regioni' if region else 'andamento-nazionale'}.csv")
        )
        if region:
            if region not in set(table.denominazione_regione):
                raise unknown("Italian region", region, table.denominazione_regione.unique())
            table = table[table.denominazione_regione == region]
        dates = pd.DatetimeIndex(table.data.str[:10], name="date")
        return table.set_index(dates)[list(columns)].rename(columns=columns)

    return real_or_stand_in(read, lambda: stand_in.civil_protection(region), SIMULATED)
