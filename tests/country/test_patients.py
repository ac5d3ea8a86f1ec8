"""A user's own counts of patients, in a synthetic epidemic whose later patients are known."""

import numpy as np
import pandas as pd
import pytest
import yaml

import epilib
from epilib import EpilibError
from epilib.country.findings import findings
from epilib.country.tables import forecast_by_week

DATES = pd.date_range("2022-01-02", periods=112, name="date")
TODAY = DATES[83]  # a Saturday
CASES = pd.Series(1000 * np.exp(0.025 * np.arange(112)), DATES)
IN_BED = (0.05 * 9 * CASES).round()
PATIENTS = pd.DataFrame({"hospital": IN_BED, "icu": (IN_BED / 8).round()})
TOTALS = CASES.cumsum().round().to_frame("total_cases")
FLU = {"disease": "Flu", "generation_days": 3, "delay_days": 4}


def analysed(patients=PATIENTS, **settings):
    return epilib.analyse(TOTALS, population=1e9, end=TODAY.date(), patients=patients, **settings)


@pytest.mark.parametrize("settings", [{}, FLU])
@pytest.mark.parametrize("rows", [slice(None), slice(2, None, 7)])
def test_the_forecast_and_the_plans_start_from_the_counts(settings, rows):
    analysis = analysed(PATIENTS[rows], **settings)
    for ward, truth in PATIENTS.items():
        weeks = forecast_by_week(analysis, ward)
        later = truth[weeks.index]
        assert later.between(weeks[0.025], weeks[0.975]).all()
        assert ((weeks[0.5] - later).abs() < 0.75 * (later - truth[TODAY])).all()
        tomorrow = analysis.projections.groupby("scenario")[ward].first()
        assert list(tomorrow) == pytest.approx([truth[DATES[84]]] * 4, rel=0.02)
    assert analysis.outlook.peak_icu.is_monotonic_decreasing


def test_later_rows_are_ignored_and_a_ward_may_be_missing():
    spoilt = PATIENTS[["icu"]].copy()
    spoilt[DATES[84] :] = 0
    whole = analysed().forecast.query("target != 'hospital'").reset_index(drop=True)
    pd.testing.assert_frame_equal(analysed(spoilt).forecast, whole)


def test_old_counts_are_not_taken_for_todays():
    analysis = analysed(PATIENTS[:40])
    assert set(analysis.forecast.target) == {"inc case"}
    assert "no count from the last 14 days" in findings(analysis)


def test_beds_fill_only_where_the_user_gave_their_number():
    assert analysed().outlook.icu_full.isna().all()
    assert "beds" not in findings(analysed())
    beds = int(1.3 * PATIENTS.icu[TODAY])
    analysis = analysed(icu_beds=beds)
    assert abs((analysis.outlook.icu_full[0] - (PATIENTS.icu > beds).idxmax()).days) <= 2
    assert f"the {beds} beds in intensive care would **fill by" in findings(analysis)


@pytest.mark.parametrize(
    ("patients", "message"),
    [
        (-PATIENTS, "There cannot be -450 patients"),
        (PATIENTS.add_prefix("x"), "no column 'hospital' or 'icu'"),
        (np.nan * PATIENTS, "no number"),
        ("nowhere.csv", "nowhere"),
    ],
)
def test_counts_that_cannot_be_used_are_refused(patients, message):
    with pytest.raises(EpilibError, match=message):
        analysed(patients)


def test_the_command_takes_a_file_as_people_save_it_and_notices_a_change(tmp_path, epilib):
    TOTALS.to_csv(tmp_path / "town.csv")
    saved = {"sep": ";", "date_format": "%d.%m.%Y", "float_format": "%.0f"}
    PATIENTS.rename(columns=str.upper).to_csv(tmp_path / "beds.csv", **saved)
    flags = ["--data", "town.csv", "--population", "1e9", "--end", f"{TODAY:%F}", "--out", "out"]
    flags += ["--patients", "beds.csv", "--disease", "Flu", "--generation-days", "3"]
    result = epilib("country", *flags, "--delay-days", "4")
    assert result.returncode == 0, result.stderr
    folder = tmp_path / "out/town"
    assert list(pd.read_csv(folder / "forecast.csv").value) == list(analysed(**FLU).forecast.value)
    params = yaml.safe_load((folder / "params.yaml").read_text("utf-8"))["new_country"]
    assert params["patients"] == str(tmp_path / "beds.csv")
    page = (folder / "report.html").read_text("utf-8")
    assert "Your counts of patients" in page
    assert "The equation behind" not in page

    (2 * PATIENTS).to_csv(tmp_path / "beds.csv")
    assert epilib("country", "--params", folder / "params.yaml", "--out", "out").returncode == 0
    assert f"{2 * IN_BED[TODAY]:,.0f}" in (folder / "report.html").read_text("utf-8")
