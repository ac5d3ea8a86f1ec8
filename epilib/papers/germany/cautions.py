"""What can make notebook 04's fits mislead, whatever the country and however it was edited."""

import pandas as pd

from epilib.engine import Model
from epilib.engine.expressions import names_in
from epilib.study import Study


def warn_of_weak_waves(study: Study, data: pd.DataFrame) -> None:
    split = pd.Timestamp(study.params.wave1.end)
    daily = data.cases.diff().rolling(7, center=True).mean()
    if 1.5 * daily[split] >= min(daily[:split].max(), daily[split:].max()):
        problem = "The split is not a trough between two waves."
        study.warn(problem, "Read them as just an earlier and a later period, or move `wave1.end`.")
    for which, days in ("first", data[:split]), ("second", data[split:]):
        added = days.iloc[-1] - days.iloc[0]
        if added.cases < 100 or added.deaths < 20:
            study.warn(
                f"The {which} wave has {added.cases:,.0f} cases and {added.deaths:,.0f} deaths, so "
                "its estimates, and above all its fatality, owe much to chance.",
                "Try a later period with `wave1.start`, or a larger area.",
            )


def warn_of_wrong_comparisons(study: Study, model: Model) -> None:
    if study.params.deaths_weight and study.params.wave2.fit_rising_fatality:
        problem = "The second wave's deaths are fitted with one form of δ and drawn with another."
        study.warn(problem, "Set `wave2.fit_rising_fatality` to false.")
    counted = names_in(model.expand(model.defined["C"])) if "C" in model.defined else set()
    lost = [name for name, flow in model.flows.items() if flow.source in counted]
    lost = [name for name in lost if model.flows[name].target not in counted]
    if lost and not counted & set(model.trackers):
        problem = f"The flow `{lost[0]}` takes people out of C, but reported totals never fall."
        study.warn(problem, "Count them in a `Tracker` and add it to C, as in “What to try”.")


def judge(study: Study, both: pd.DataFrame, first: pd.DataFrame, second: pd.DataFrame) -> None:
    """Record the errors of the two logistic fits, and warn of any that is large."""
    judged = [
        both.error,
        first.error.add_suffix(" in the first wave"),
        second.error.add_suffix(" in the second wave"),
    ]
    if not study.is_papers_own:  # the paper's own miss on the last day has a section to itself
        judged.append(both["last day"].abs().add_suffix(" on the last day"))
    study.judge_fit(
        dict(pd.concat(judged).dropna()),
        "Each wave can change its transmission only once, and the first has a constant fatality. "
        "Try another `wave1.start`, `wave1.end` or `wave2.end`, or use the flexible fit.",
    )
