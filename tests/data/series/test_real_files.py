"""Small files that are easily misread, and real ones, against results that were found elsewhere."""

import csv
import shlex

import pytest

from epilib.cli import main
from epilib.data import own_files
from epilib.data.series import load_series
from epilib.errors import EpilibError


def listing(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.fixture
def printed(capsys):
    def run(path, arguments):
        main(["series", str(path), *shlex.split(arguments)])
        return capsys.readouterr().out.split()

    return run


@pytest.fixture
def cases(reference):
    return reference.parent / "cases"


def test_cases_with_a_table_of_results(cases, printed):
    listed = [case for case in listing(cases / "CASES.tsv") if case["right"].endswith(".csv")]
    assert len(listed) >= 18
    for case in listed:
        right = (cases / case["right"]).read_text("utf-8").split()
        assert set(right) <= set(printed(cases / case["file"], case["arguments"])), case["name"]


def test_cases_to_refuse(cases, printed):
    arguments = {case["name"]: case["arguments"] for case in listing(cases / "CASES.tsv")}
    for name in ("county_twice_bare", "code_for_a_named_state", "two_sources", "seven_day_de"):
        assert not printed(cases / f"{name}.csv", arguments[name]), name


def test_cases_of_other_kinds(cases):
    assert load_series(cases / "georgia_the_state.csv", "Georgia").code is None
    assert (
        str(load_series(cases / "specimen_date_lag.csv").complete.index[-1].date()) == "2021-04-27"
    )
    assert load_series(cases / "daily_gap.csv").complete.cases.diff().min() > 285
    for name in ("ages_intervals", "ages_group_name_value"):
        pyramid = own_files.read_ages(cases / f"{name}.csv")
        assert list(pyramid) == list(range(0, 80, 5)) and pyramid.sum(axis=None) == 567_200
    with pytest.raises(EpilibError, match=r"'18\+' overlap"):
        own_files.read_ages(cases / "ages_subtotal.csv")
    assert own_files.read_contacts(cases / "contacts_long.csv")[0].tolist() == [0, 20, 40]


def test_real_files(reference, printed):
    files = [file for file in listing(reference / "files/SOURCES.tsv") if file["right cases"]]
    assert len(files) >= 16
    for file in files:
        right = ",".join(file[f"right {name}"] for name in ("last date", "cases", "deaths"))
        assert printed(reference / "files" / file["file"], file["arguments tried"])[-1:] == [right]


@pytest.mark.parametrize("name", ["uk_phe_cases.csv", "be_cases_agesex.csv", "nyc_by_day.csv"])
def test_real_files_that_end_in_incomplete_days(reference, name):
    series = load_series(reference / "files" / name)
    assert 1 <= len(series.counts) - len(series.complete) <= 7


def test_weekly_cases(cases, capsys):
    folder = cases / "weekly"
    refusals = {
        "seven_T": "overlap",
        "year_typo_weekly": "mistyped",
        "rate_inzidenz": "--rate-per",
        "stray_rows": "Lines 6 and 26 repeat the date 2026-04-03 for North",
        "years_then_weeks": "--where resolution=Week",
    }
    assert load_series(folder / "state_columns.csv", "AZ").code is None
    for case in listing(folder / "CASES.tsv"):
        if case["name"] == "state_columns":
            continue
        status = main(["series", str(folder / case["file"]), *shlex.split(case["arguments"])])
        out, err = capsys.readouterr()
        if case["name"] in refusals:
            assert status == 1 and refusals[case["name"]] in err
        elif case["name"] == "region_na_last_weeks":
            assert out.split()[-1] == "2025-12-06,14424," and "'North' are missing" in err
        else:
            right = (folder / f"{case['name']}.expected.csv").read_text("utf-8").split()
            total = f"{int(right[-1].split(',')[1]):,}"
            is_cautioned = "caution" in case["right"] and total in err.partition("CAUTION")[2]
            assert set(right) <= set(out.split()) or is_cautioned, case["name"]


def test_real_weekly_files(reference, printed):
    for file in listing(reference / "weekly/SOURCES.tsv"):
        right = [f"{file['right last date']},{file['right cases']},"]
        rows = printed(reference / "weekly" / file["file"], file["arguments"])
        assert rows[-1:] == ([] if "refuse" in file["right cases"] else right), file["file"]
