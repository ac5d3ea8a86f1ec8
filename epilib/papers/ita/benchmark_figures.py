"""The figures of notebook 07, with their captions."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from epilib.engine import Model
from epilib.report.diagram import Point, diagram
from epilib.report.style import PALETTE, band, legend_above, panels
from epilib.study import Study

Lines = Mapping[str, np.ndarray]  # by label, each by day

_PLACES: dict[str, Point] = {"S": (0.2, 0), "E": (1, 0), "I": (2, 1), "A": (2, -1)}
_PLACES |= {"Q_I": (3, 1), "Q_A": (3, -2), "H": (4, 2.3), "R": (4, -1), "D": (4.9, 2.3)}


def flows(study: Study, model: Model) -> None:
    study.figure(
        diagram(model, _PLACES if set(model.compartments) == set(_PLACES) else None),
        "fig01_seahir_q",
        """The ITA report's largest model, SEAHIR-Q, with the misprints in its equations corrected.
        People flow from susceptible (S) through exposed (E) to symptomatic (I) or asymptomatic (A),
        perhaps into quarantine (Q) or hospital (H), and end recovered (R) or dead (D). Each arrow
        is labelled with the number of people who take it in a day.""",
        needs_data=False,
        alt="A flow diagram of boxes, joined by arrows that are labelled with their rates.",
    )


def global_models(study: Study, ill: Lines) -> None:
    study.figure(
        _chart(panels(), ill, "People in I (%)"),
        "extra_global_models",
        """Four of the ITA report's models without ages, simulated at R0 = 2.5 from 100 cases in a
        million people. Incubation (SEIR) delays and lowers the peak. Asymptomatic cases (SEAIR)
        lower it again, since they are not in I, and the hospital (SEAHIR) barely changes it.""",
        needs_data=False,
        alt="Four bell-shaped curves over 250 days. SIR peaks first and highest.",
    )


def readings(study: Study, medians: Lines) -> None:
    study.figure(
        _chart(panels(height=4), medians, "Cases so far (% of Wuhan), median run"),
        "extra_printed_equations",
        """The ITA report's recipe for Wuhan beside Prem's model, with the longer infectious period
        and the smaller seed. As printed, it divides by the whole population N and gives no
        epidemic. Dividing by an age band's size, or multiplying by 16, restores one, which rises
        earlier than Prem's.""",
        alt="S-shaped curves that level off at 60 to 65%, and one flat line at zero.",
    )


def figure_2(study: Study, stated: np.ndarray, others: Lines, read: Mapping[int, float]) -> None:
    figure, axes = panels(height=4.6)
    low, middle, high = np.quantile(stated, [0, 0.5, 1], axis=0)
    band(axes, range(len(low)), low, high, PALETTE[0], label="Prem's settings, all runs")
    axes.plot([*read], [*read.values()], "ko", zorder=3, label="Read from the report's figure")
    lines = {"Prem's settings, median": middle, **others}
    study.figure(
        _chart((figure, axes), lines, "Cases so far (% of Wuhan)"),
        "fig02_wuhan",
        """The Wuhan benchmark, replayed. Under the settings that the ITA report states, the median
        run levels off near 60%; the band spans all values of R0. The report's own curves (two
        points, read from its figure) end near 67%. So do a model of Prem's without asymptomatic
        cases, and two readings of the benchmark in the authors' program.""",
        alt="S-shaped curves in a wide band. One ends at 60%, and three near a point at 67%.",
    )


def _chart(page: Any, lines: Lines, label: str) -> Any:
    figure, axes = page
    for name, line in lines.items():
        name = name.replace("N_k", "$N_k$").replace("N_j", "$N_j$")
        axes.plot(line, "--" if name in ("SEAHIR", "Prem's model") else "-", label=name)
    axes.set(xlabel="Day", ylabel=label)
    legend_above(figure, 2 if len(lines) % 2 == 0 else 3)
    return figure
