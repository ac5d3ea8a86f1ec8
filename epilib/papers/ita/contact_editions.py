"""Brazil's contact matrices in the edition that the ITA report used: Prem, Cook and Jit's, 2017."""

from collections.abc import Mapping

import numpy as np

from epilib.data.demography import SETTINGS, country_demography
from epilib.data.sources import fetch
from epilib.data.stand_ins import real_or_stand_in


def brazil_2017() -> Mapping[str, np.ndarray]:
    """A matrix for each setting, in the same five-year bands as the edition of 2021."""

    def read() -> Mapping[str, np.ndarray]:
        kinds = {name: "community" if name == "other" else name for name in SETTINGS}
        return {
            name: np.loadtxt(fetch(f"contacts_brazil_2017_{kind}.csv"), delimiter=",")
            for name, kind in kinds.items()
        }

    return real_or_stand_in(
        read, lambda: country_demography("Brazil").contacts, "Brazil's contacts of 2021"
    )
