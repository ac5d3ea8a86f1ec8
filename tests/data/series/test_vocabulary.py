"""The lists of words, which a contributor may extend without touching code."""

import re

from conftest import ROOT

from epilib.data.places import plain
from epilib.data.series.vocabulary import known


def test_the_lists_are_those_that_the_code_asks_for():
    code = "".join(path.read_text("utf-8") for path in ROOT.glob("epilib/data/series/*.py"))
    assert set(re.findall(r"\bknown\.(\w+)", code)) == set(vars(known))


def test_each_word_is_written_as_headings_are_compared():
    for words in vars(known).values():
        assert [word for word in words if plain(word) != word] == []
