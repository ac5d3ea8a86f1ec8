"""Two of notebook 10's tables, which lay out what the posteriors hold. Both go by reading."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from epilib.inference.mcmc import Posterior
from epilib.papers.cohorts.charts import READINGS
from epilib.report.text import day_of


def convergence(posteriors: Mapping[int, Posterior]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "reading": READINGS[w],
            "steps": len(posterior.chain),
            "length in autocorrelation times": posterior.length_in_times,
            "R-hat": posterior.r_hat,
            "effective sample size": posterior.summary["effective sample size"].min(),
            "converged": posterior.converged,
        }
        for w, posterior in posteriors.items()
    )


def answers(posteriors: Mapping[int, Posterior], fits: bool, params: Any) -> pd.DataFrame:
    """What each posterior says of the two cuts, after the tests on which that depends."""
    columns = {}
    for w, posterior in posteriors.items():
        ends, draws = posterior.summary[["5%", "95%"]].T, posterior.draws(4000, params.seed)
        first, last = pd.Timestamp(params.start) + pd.to_timedelta(ends.T_L.round(), "D")
        short_of_it = "nearly" if posterior.r_hat <= 1.1 else "no"
        columns[READINGS[w]] = {
            "The model fits": fits,
            "The chains converged": "yes" if posterior.converged else short_of_it,
            "The early cut": "{:.0%} to {:.0%}".format(*ends.b),
            "The late cut": "{:.0%} to {:.0%}".format(*ends.L),
            "The chance that the late cut is the larger": f"{(draws.b < draws.L).mean():.0%}",
            "The late cut begins": f"{day_of(first)} to {day_of(last)}",
            "A lockdown was ordered on": day_of(day)
            if (day := params.lockdown_on)
            else "not given",
        }
    return pd.DataFrame(columns).rename_axis(params.country)
