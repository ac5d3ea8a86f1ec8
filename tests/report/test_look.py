"""Our style holds for our figures, and for nobody else's."""

import io
import pickle
import subprocess
import sys

import matplotlib as mpl
import matplotlib.dates as mdates
import numpy as np
import pandas as pd
import pytest

from epilib.models.brazil import SIR
from epilib.report import style
from epilib.report.diagram import diagram

USERS_OWN = {
    "font.family": "serif",
    "font.size": 20,
    "savefig.bbox": "tight",
    "lines.linewidth": 6,
    "xtick.major.size": 12,
    "legend.frameon": True,
    "axes.facecolor": "yellow",
    "image.cmap": "gray",
    "timezone": "Asia/Tokyo",
    "mathtext.fontset": "cm",
}


def drawn():
    """Figures that are drawn on long after they were made, as in a notebook."""
    figure, (left, right) = style.panels(1, 2)
    left.plot(pd.date_range("2020-03-01", periods=3), [1, 3, 2], label=r"$\beta$")
    left.legend()
    left.twinx().set_ylabel("Twin")
    figure.colorbar(right.imshow([[1, 2], [3, 4]]), label="Scale")
    right.xaxis.set_ticks([0, 1], ["a", "b"])
    return [style.as_png(figure), style.as_png(diagram(SIR))]


def test_a_users_settings_change_no_figure_and_are_not_changed():
    plain = drawn()
    with mpl.rc_context(USERS_OWN):
        before = mpl.rcParams.copy()
        assert drawn() == plain
        assert dict.items(mpl.rcParams) == dict.items(before)


def test_our_figures_have_our_style():
    figure, axes = style.panels()
    [line] = axes.plot([1, 2])
    assert (line.get_color(), line.get_linewidth()) == (style.PALETTE[0], 1.7)
    assert pickle.loads(pickle.dumps(figure)).axes[0].lines[0].get_linewidth() == 1.7


def test_imports_leave_a_users_settings_alone():
    probe = (
        "import matplotlib as m; m.rcParams['font.size'] = 17;"
        "import epilib.report.diagram, epilib.report.two_waves;"
        "print(m.rcParams['font.size'], m.rcParams['axes.grid'])"
    )
    assert subprocess.check_output([sys.executable, "-c", probe], text=True) == "17.0 False\n"


def test_a_png_is_what_matplotlib_itself_would_save():
    def crowded():
        figure, axes = style.panels(2, 2, sharex="col")
        axes[0].plot(pd.date_range("2020-03-01", periods=90), np.arange(90) * 1e5, label="Cases")
        axes[1].loglog([1, 30], [1e-3, 50])
        axes[3].set(aspect="equal", xlabel="Days", ylabel="People", title="Two\nlines")
        figure.colorbar(axes[3].scatter([1, 9], [2, 30], c=[1, 2]))
        style.legend_above(figure)
        return figure

    plain, file = crowded(), io.BytesIO()
    plain.savefig(file, dpi=150, metadata={"Software": None})
    assert style.as_file(ours := crowded(), "png") == file.getvalue()
    assert ours.dpi == plain.dpi
    assert pickle.loads(pickle.dumps(ours)).axes


@pytest.mark.parametrize(
    ("first", "days", "wanted"),
    [
        ("2020-03-24", 12, [25, 27, 29, 1, 3]),
        ("2020-04-24", 12, [25, 27, 29, 1, 3, 5]),
        ("2020-02-16", 24, [17, 21, 25, 1, 5, 9]),
        ("2020-03-29", 5, [29, 30, 31, 1, 2]),
        ("2020-03-10", 40, [15, 22, 1, 8, 15]),
    ],
)
def test_date_ticks_do_not_crowd_at_the_end_of_a_month(first, days, wanted):
    figure, axes = style.panels()
    axes.plot(pd.date_range(first, periods=days), np.arange(days))
    style.as_png(figure)
    assert [date.day for date in mdates.num2date(axes.get_xticks())] == wanted
