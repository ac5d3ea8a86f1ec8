"""What notebooks 05 and 11 say around their results: captions, and warnings for any place."""

from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from epilib.params.files import read_yaml
from epilib.report.text import day_of, escape, say
from epilib.study import Study

_CAPTIONS = read_yaml(Path(__file__).with_name("captions.yaml"))


def draw(study: Study, name: str, figure: Figure, **words: Any) -> None:
    """Save and show a figure, with its caption from captions.yaml."""
    entry = _CAPTIONS[name]
    caption = entry["caption"].format(place=escape(study.params.country), **words)
    study.figure(figure, name, caption, "without_data" not in entry, entry["alt"])


def judge(study: Study, totals: pd.Series, weeks: pd.Series, deaths: float) -> None:
    """Warn of large errors in the totals or the weekly counts, or of too few deaths to fit."""
    advice = (
        "Small or erratic counts cannot be followed closely. Otherwise try another "
        "`constrained.start` or `end`, or an `infectious_days` nearer the delay from report to "
        "death."
    )
    if deaths < 50:
        totals, weeks = totals.drop("deaths"), weeks.drop("deaths")
        study.warn(f"There are too few deaths to fit: {deaths:.0f}.", "Disregard f and the deaths.")
    study.judge_fit(totals.add_prefix("total ").to_dict(), advice)
    study.judge_fit(weeks.add_prefix("weekly ").to_dict(), advice, limit=0.2)


def compare_active(known: pd.DataFrame, infectious: pd.Series) -> None:
    """Set the model's infectious beside the reports' active cases, where there are any."""
    day = known.index[-1]
    if "recovered" in known and (active := known.eval("cases - deaths - recovered")[day]) >= 0:
        say(f"""On {day_of(day)} the reports have {active:,} cases that are neither recovered nor
            dead, and the model has {infectious[day]:,.0f} infectious people.""")
    else:
        say("There is no usable count of recoveries here, so $I$ and $R$ go unchecked.")
