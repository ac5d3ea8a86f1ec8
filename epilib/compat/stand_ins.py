"""The stand-ins of all three countries, which are now with their papers."""

import pandas as pd

from epilib.errors import EpilibError
from epilib.papers import brazil, germany, italy


def series(country: str) -> pd.DataFrame:
    known = {**germany.STUDY.stand_ins, **italy.STUDY.stand_ins, **brazil.STUDY.stand_ins}
    if country not in known:
        raise EpilibError(f"There is no stand-in for {country}. Give the data with --data-dir.")
    return known[country]()
