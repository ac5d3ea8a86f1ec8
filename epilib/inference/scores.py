"""Weighted interval score (WIS) and coverage of hub forecasts, beside the baseline's."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epilib.inference.extrapolation import Array
from epilib.inference.forecast import QUANTILES, TARGETS, baseline

__all__ = ["score", "summarise", "wis"]

KEYS = ["reference_date", "target", "horizon", "target_end_date", "location"]


def wis(quantiles: ArrayLike, observed: ArrayLike) -> Array:
    """Twice the mean pinball loss over the hubs' 23 quantiles, which lie along the last axis."""
    miss = np.asarray(observed, float)[..., None] - np.asarray(quantiles, float)
    return 2 * np.maximum(QUANTILES * miss, (QUANTILES - 1) * miss).mean(axis=-1)


def score(forecasts: pd.DataFrame, reported: pd.DataFrame) -> pd.DataFrame:
    """One row for each forecast week of one place whose outcome is in `reported`.

    The outcome is the week's rise in the total as reported, cut at zero. The baseline is made from
    the same uncleaned totals, as the hubs make it.
    """
    if forecasts.empty:
        return pd.DataFrame(
            columns=[*KEYS, "observed", "wis", "baseline_wis", "covered_50", "covered_95"]
        )
    # A total stands until the next report, but nothing is known after the last.
    totals = reported.ffill(limit_area="inside")
    outcomes = totals.diff(7).clip(lower=0).rename(columns=TARGETS).stack()
    origins = forecasts[["location", "reference_date"]].drop_duplicates().itertuples(index=False)
    ours = _wide(forecasts)
    theirs = _wide(pd.concat(baseline(totals, *origin) for origin in origins)).reindex(ours.index)
    weeks = pd.MultiIndex.from_frame(ours.index.to_frame()[["target_end_date", "target"]])
    observed = outcomes.reindex(weeks).to_numpy(float)
    scores = pd.DataFrame(
        {
            "observed": observed,
            "wis": wis(ours, observed),
            "baseline_wis": wis(theirs, observed),
            "covered_50": (ours[0.25] <= observed) & (observed <= ours[0.75]),
            "covered_95": (ours[0.025] <= observed) & (observed <= ours[0.975]),
        },
        index=ours.index,
    )
    return scores.dropna(subset="observed").reset_index()


def summarise(scores: pd.DataFrame) -> pd.DataFrame:
    """One row per target. Relative WIS is below 1 where the forecast beat the baseline.

    It is missing where the baseline made no error at all, as with a count that is always zero.
    """
    summary = scores.groupby("target").agg(
        forecasts=("wis", "size"),
        wis=("wis", "mean"),
        baseline_wis=("baseline_wis", "mean"),
        coverage_50=("covered_50", "mean"),
        coverage_95=("covered_95", "mean"),
    )
    summary.insert(3, "relative_wis", summary["wis"] / summary["baseline_wis"].replace(0, np.nan))
    return summary


def _wide(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.pivot(index=KEYS, columns="output_type_id", values="value")
