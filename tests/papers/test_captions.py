"""The words of a caption come from the run, and a user's text stays text in them."""

from types import SimpleNamespace

import pytest

from epilib.errors import EpilibError
from epilib.papers.captions import drawer
from epilib.params import load_params
from epilib.report.style import panels


def saved(paper, name, **words):
    """The caption, whether the figure needs data, and the alt text that `Study.figure` is given."""
    calls = []
    study = SimpleNamespace(params=load_params(paper), figure=lambda *given: calls.append(given))
    figure, axes = panels()
    axes.set_ylabel("Cumulative cases")
    drawer(study, paper)(name, figure, **words)
    return calls[0][2:]


def test_dates_are_written_out_and_a_missing_alt_text_comes_from_the_labels():
    caption, needs_data, alt = saved("germany", "fig01_measures")
    assert "cases in Germany" in caption
    assert "They meet on 15 June 2020." in caption
    assert (needs_data, alt) == (True, "A chart of: Cumulative cases.")


def test_a_users_text_is_neither_markup_nor_a_field():
    caption, _, _ = saved("ita", "extra_maps", plan="*All* {place} $5")
    assert 'under "&#42;All&#42; {place} &#36;5"' in caption


def test_markup_is_kept_where_the_caption_asks_for_it():
    caption, _, _ = saved("germany", "fig06_r0", values=r"$\gamma_{D}$ = 0.1")
    assert caption.endswith(r"$\gamma_{D}$ = 0.1.")


def test_a_figure_without_a_caption_is_refused_by_name():
    with pytest.raises(EpilibError, match="fig01_fitt"):
        saved("brazil", "fig01_fitt")
