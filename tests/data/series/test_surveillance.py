"""Weekly surveillance files: what their numbers, dates and places mean, and the cautions."""

from functools import partial

import layouts
import numpy as np
import pandas as pd
import pytest
from layouts import told

from epilib.cli import main
from epilib.data.series import Caution, ReadOptions, load_series
from epilib.errors import EpilibError

pytestmark = pytest.mark.filterwarnings("ignore::epilib.data.series.Caution")

RISING = [40, 55, 70, 95, 130, 180, 240, 320, 430, 560]
WAVY = [300, 340, 310, 380, 350, 400, 360, 420, 390, 430]
SATURDAYS = pd.date_range("2025-10-04", periods=10, freq="7D")


@pytest.fixture
def load(tmp_path):
    return partial(layouts.load, tmp_path)


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False)


def by_place(heading, counts, column="new_cases", days=SATURDAYS):
    table = pd.DataFrame(counts, pd.Index(days, name="date")).rename_axis(columns=heading)
    return table.stack().rename(column).reset_index().to_csv(index=False, float_format="%.0f")


def last(series):
    return str(series.counts.index[-1].date()), series.counts.cases.iloc[-1]


@pytest.mark.parametrize(
    "others, column",
    [
        ({"location": "06", "location_name": "California"}, "value"),
        ({"target": "wk inc flu hosp"}, "observation"),
        ({"signal": "confirmed_incidence_num"}, "value"),
    ],
)
def test_a_hubs_rising_values_are_new_counts(load, others, column):
    series = load(csv(date=SATURDAYS, **others, **{column: RISING}), cases_column=column)
    assert last(series)[1] == sum(RISING) and not series.cautions


def test_a_hubs_totals_say_so(load):
    text = csv(date=SATURDAYS, location="US", location_name="US", value=RISING)
    assert last(load(text, name="truth-Cumulative Cases.csv", cases_column="value"))[1] == 560
    text = csv(target_end_date=SATURDAYS, target="wk cum hosp", observation=RISING)
    assert last(load(text, cases_column="observation"))[1] == 560


def test_a_column_is_judged_on_the_whole_file(load):
    text = by_place("county", {"Ash": RISING, "Elm": WAVY, "Oak": WAVY}, "cases")
    assert last(load(text, "Ash"))[1] == sum(RISING) and not load(text, "Ash").cautions
    text = csv(year=[2024] * 10 + [2025] * 10, week=[*range(1, 11)] * 2, cases=WAVY + RISING)
    assert last(load(text, where="year=2025"))[1] == sum(RISING)


def test_a_caution_gives_both_totals_and_its_option_settles_it(load, tmp_path, capsys):
    text = csv(date=SATURDAYS, cases=RISING)
    with pytest.warns(Caution, match="2,120 cases.*560.*--counts daily"):
        assert len(load(text).until("2025-11-30").cautions) == 1
    assert not load(text, counts="daily").cautions
    assert main(["series", str(tmp_path / "mine.csv")]) == 0
    assert capsys.readouterr().err.splitlines()[-1].startswith("CAUTION: The numbers")


def test_long_totals_need_no_caution(load):
    days = pd.date_range("2021-03-01", periods=30)
    assert not load(csv(date=days, cases=np.cumsum(WAVY * 3))).cautions


def in_a_hub(values):
    weeks = pd.date_range("2025-01-04", periods=len(values), freq="7D")
    return csv(target_end_date=weeks, location="US", value=values)


@pytest.mark.parametrize("earlier", [0, 50_000])
@pytest.mark.parametrize("new", [WAVY * 2, [5, 0, 0, 0] * 5, WAVY, RISING[::-1], WAVY[:8]])
def test_totals_in_a_hubs_layout_are_read_as_totals(load, new, earlier):
    series = load(in_a_hub(earlier + np.cumsum(new)))
    assert last(series)[1] == earlier + sum(new)
    assert "--counts daily" in str(series.cautions[0])


@pytest.mark.parametrize("new", [WAVY[:3], RISING, [100] * 10, [300, 340, -5, 380, 350, 400]])
def test_a_hubs_values_that_could_be_totals_are_not_silently_added(load, new):
    assert f"end at {sum(new):,}" in str(load(in_a_hub(np.cumsum(new))).cautions[0])


def test_a_hubs_short_values_are_judged_on_all_places(load):
    random = np.random.default_rng(0)
    new = {f"Town {at}": random.poisson(20 * 1.1 ** np.arange(10)) for at in range(30)}
    totals = {name: counts.cumsum() for name, counts in new.items()}
    series = load(by_place("location", totals, "observation"), "Town 3")
    assert last(series)[1] == new["Town 3"].sum()
    series = load(by_place("location", new | {"Town 3": totals["Town 3"]}, "observation"), "Town 3")
    assert last(series)[1] == totals["Town 3"].sum() and not series.cautions


def test_influcasts_counts_are_always_new(load):
    counts = np.cumsum(WAVY)
    columns = {"numero_casi": counts, "numero_assistiti": 10**6, "incidenza": counts / 1000}
    series = load(csv(anno=2025, settimana=range(40, 50), **columns))
    assert last(series)[1] == counts.sum() and not series.cautions


def test_long_totals_stay_totals_beside_rows_that_rise_and_fall(load):
    parts = {"Ash": np.cumsum(WAVY * 3), "Unknown": WAVY * 3, "Pending": WAVY * 3}
    text = by_place("county", parts, "cases", pd.date_range("2021-03-01", periods=30))
    assert last(load(text, "Ash"))[1] == 3 * sum(WAVY)


def test_a_total_may_be_that_of_one_week(load):
    alone = load(csv(date=SATURDAYS, dengue_total=RISING), cases_column="dengue_total")
    assert "2,120" in str(alone.cautions[0])
    text = by_place("county", {"Ash": RISING, "Elm": WAVY, "Oak": WAVY}, "total_cases")
    assert last(load(text, "Ash"))[1] == sum(RISING)
    for heading in ("total_cases", "casos acumulados semana"):
        series = load(csv(date=SATURDAYS, **{heading: RISING}), cases_column=heading)
        assert last(series)[1] == 560 and not series.cautions


@pytest.mark.parametrize(
    "heading",
    [
        *("7T_Faelle", "Faelle7Tg", "cases_sum7", "cases_7", "casi_7gg", "cas_hebdo"),
        *("casos_ultima_semana", "cases_last_28_days", "cases in the last two weeks"),
        *("cases_30d", "Cases30Days", "30-day cases", "cases_3day", "cases_72h", "28T_Faelle"),
        *("cases_4w", "last four weeks", "past_3_months", "cases last month", "monthly_cases"),
        *("rolling_28", "sum30_cases", "casos ultimos 30 dias", "covid_19_cases_90d"),
    ],
)
def test_sums_of_several_days(load, heading):
    with pytest.raises(EpilibError, match="overlap"):
        load(
            csv(date=pd.date_range("2021-03-01", periods=10), **{heading: WAVY}),
            cases_column=heading,
        )


@pytest.mark.parametrize(
    "heading, every",
    [
        *(("cases_30d", "30D"), ("cases_4w", "28D"), ("covid_19_week_cases", "7D")),
        *(("cases under 6 months", "D"), ("cases_6_11_months", "D"), ("cases_30d_avg", "D")),
        *(("4 wk ahead inc case", "7D"), ("newDeaths60DaysByDeathDate", "D"), ("cases_24h", "D")),
    ],
)
def test_a_length_of_time_that_makes_no_overlap(load, heading, every):
    days = pd.date_range("2021-03-01", periods=10, freq=every)
    series = load(csv(date=days, **{heading: WAVY}), cases_column=heading)
    assert last(series)[1] == sum(WAVY) and not series.cautions


def test_longer_sums_overlap_on_weekly_rows_too(load):
    with pytest.raises(EpilibError, match="30 days"):
        load(csv(date=SATURDAYS, cases_30d=WAVY), cases_column="cases_30d")
    with pytest.raises(EpilibError, match="overlap"):
        load(csv(start=SATURDAYS - pd.DateOffset(months=1), end=SATURDAYS, new_cases=WAVY))


@pytest.mark.parametrize(
    "heading",
    [
        *("Inzidenz", "cases_per_100k", "ILI rate", "tasa", "% ILI", "casesPerMillion"),
        *("inc100", "ILIconsultationrate", "tx_incid", "cases/10,000", "IA14", "casos por mil"),
    ],
)
def test_rates_need_their_unit_and_a_population(tmp_path, heading):
    table = pd.DataFrame({"date": SATURDAYS, heading: WAVY})
    with pytest.raises(EpilibError, match=r"holds rates.*--rate-per"):
        load_series(table, None, ReadOptions(cases_column=heading))
    options = ReadOptions(cases_column=heading, rate_per=100_000)
    with pytest.raises(EpilibError, match="--population"):
        load_series(table, None, options)
    table[heading] /= 8
    series = load_series(table, None, options, population=1_600_000)
    assert last(series)[1] == 2 * sum(WAVY) and "derived" in str(series.cautions[0])


def test_rates_are_not_added_or_rounded_into_counts(load):
    text = by_place("region", {"North": WAVY, "South": RISING}, "rate")
    with pytest.raises(EpilibError, match="cannot be added"):
        load(text, cases_column="rate", rate_per=1000)
    text = csv(date=SATURDAYS, target="ILI incidence", value=np.divide(WAVY, 8))
    with pytest.raises(EpilibError, match="holds rates"):
        load(text, cases_column="value", decimal="point")


@pytest.mark.parametrize("rows_are_absent", [False, True])
def test_a_region_that_has_not_reported(load, rows_are_absent):
    north = [200] * 3 + [None] + [200] * 4 + [None] * 2
    lines = by_place("region", {"North": north, "South": [300] * 10}).splitlines()
    series = load("\n".join(line for line in lines if not (rows_are_absent and line[-1] == ",")))
    assert series.complete.cases[::7].tolist() == list(range(500, 4001, 500))
    assert "'North' are missing" in told(series)


@pytest.mark.parametrize("order", ["as typed", "reversed", "sorted"])
def test_a_mistyped_year_starts_no_season(load, order):
    days = [str(day.date()) for day in pd.date_range("2024-03-03", periods=48, freq="7D")]
    days[44:46] = [day.replace("2025", "2024") for day in days[44:46]]
    lines = [f"{day},{100 * at}" for at, day in enumerate(days, 1)]
    lines = {"as typed": lines, "reversed": lines[::-1], "sorted": sorted(lines)}[order]
    with pytest.raises(EpilibError, match="mistyped"):
        load("\n".join(["date,total cases", *lines]))


def test_a_mistyped_year_among_new_counts(load):
    days = [*SATURDAYS[:8], *(SATURDAYS[8:] - pd.DateOffset(years=1))]
    assert "line 10" in str(load(csv(date=days, new_cases=WAVY)).cautions[0])


@pytest.mark.parametrize(
    "text, asked, code",
    [
        (csv(date=SATURDAYS, AZ_cases=WAVY, VA_cases=WAVY), "AZ", None),
        (csv(date=SATURDAYS, Georgia=WAVY, Texas=WAVY), "Georgia", None),
        (csv(date=SATURDAYS, Georgia=WAVY, Armenia=WAVY), "Georgia", "GEO"),
        (by_place("location", {"AZ": WAVY, "SC": RISING}), "AZ", None),
        (by_place("geo_value", {"ca": WAVY}), None, None),
        (by_place("location", {"DE": WAVY, "FR": RISING}), "DE", "DEU"),
        (by_place("country", {"AZ": WAVY, "SC": RISING}), "AZ", "AZE"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_state_is_not_taken_for_a_country(load, text, asked, code):
    assert load(text, asked).code == code


def test_a_namesake_is_not_nested(load):
    text = by_place("county", {"Scotland": WAVY, "Highland": RISING, "Wake": [9] * 10, "Lee": 7})
    assert last(load(text))[1] == sum(WAVY + RISING) + 160


@pytest.mark.parametrize("name", ["Unassigned", "In fase di definizione", "Sin asignar"])
@pytest.mark.parametrize("afterwards", [None, 0])
def test_cases_moved_out_of_unknown_count_once(load, name, afterwards):
    ash = np.arange(1, 11) * 100 + np.repeat([0, 400], [8, 2])
    parts = {"Ash": ash, name: [*range(50, 401, 50), afterwards, afterwards]}
    assert last(load(by_place("county", parts, "total cases")))[1] == 1400


def test_zeros_that_are_spelled_out(load):
    two_outbreaks = [30, 45, 25, 0, 0, 0, 20, 35, 0, 0]
    series = load(csv(date=SATURDAYS, new_cases=two_outbreaks))
    assert series.complete.cases[::7].tolist() == np.cumsum(two_outbreaks).tolist()
    assert last(series.until("2025-11-08")) == ("2025-11-08", 100)
    text = csv(date=SATURDAYS, new_cases=[*WAVY[:7], 0, 0, 0])
    assert "--zeros real" in str(load(text).cautions[0])
    assert last(load(text, zeros="real"))[0] == "2025-12-06"


SUNDAYS = SATURDAYS - pd.Timedelta(days=6)


@pytest.mark.parametrize(
    "columns, options, end",
    [
        ({"time_value": SUNDAYS}, {}, "2025-12-06"),
        ({"date": SUNDAYS, "week": range(40, 50)}, {}, "2025-12-06"),
        ({"date": SUNDAYS, "week": range(39, 49)}, {}, "2025-11-30"),
        ({"date": SUNDAYS}, {"dated_by": "first"}, "2025-12-06"),
        ({"epiweek": SUNDAYS, "as_of": "2025-12-02"}, {}, "2025-11-30"),
        ({"epiweek": SUNDAYS}, {"dated_by": "last"}, "2025-11-30"),
    ],
)
def test_weeks_dated_by_a_sunday(load, columns, options, end):
    assert last(load(csv(**columns, new_cases=WAVY), **options))[0] == end


@pytest.mark.parametrize(
    "weeks",
    ["202051 202052 202153 202101", "202451 202452 202401 202502", "202150 202151 202252 202201"],
)
def test_the_week_of_new_year_under_its_other_year(load, weeks):
    text = csv(yearweek=weeks.split(), release_date="2026-01-02", new_cases=WAVY[:4])
    assert load(text).reported.cases.dropna().tolist() == np.cumsum(WAVY[:4]).tolist()


def test_a_faulty_date_stops_only_its_own_place(load):
    text = by_place("city", {"Aa": WAVY, "Bb": RISING}) + "2025-13-45,Bb,7"
    assert last(load(text, "Aa"))[1] == sum(WAVY)
    with pytest.raises(EpilibError, match="Line 22"):
        load(text, "Bb")


def test_a_year_of_two_figures_is_in_the_past(load):
    assert last(load("date,new cases\n30/12/98,3\n31/12/98,4"))[0] == "1998-12-31"


@pytest.mark.parametrize("form", ["{}, {}", "{} ({})"])
def test_a_state_among_the_names_of_its_counties(load, form):
    names = [form.format(*pair) for pair in [("Ash", "Texas"), ("Elm", "Texas"), ("Texas", "Iowa")]]
    series = load(by_place("location", dict(zip(names, [WAVY, RISING, 5], strict=True))), "Texas")
    assert (series.place, last(series)[1]) == ("Texas", sum(WAVY + RISING))


def test_rows_of_whole_years_are_left_out(load):
    text = csv(start=SUNDAYS, end=SATURDAYS, new_cases=WAVY) + "2024-01-01,2024-12-31,9000"
    assert last(load(text))[1] == sum(WAVY)
    assert last(load(csv(period=SATURDAYS, new_cases=WAVY) + "2024,9000"))[1] == sum(WAVY)


@pytest.mark.parametrize(
    "heading, full, short",
    [
        ("complete", "TRUE", "FALSE"),
        ("dataComplete", "TRUE", "FALSE"),
        ("partial_week", "no", "yes"),
        ("in_reporting_delay_period", "False", "True"),
        ("provisional", 0, 1),
        ("status", "final", "incomplete"),
        ("remark", "", "Provisional"),
        ("completeness", 0.98, 0.7),
        ("percent_hospitals_reporting", "98%", "70%"),
        ("days_reported", 7, 4),
    ],
)
def test_a_column_says_that_the_last_week_is_short(load, heading, full, short):
    series = load(csv(date=SATURDAYS, new_cases=WAVY, **{heading: [full] * 9 + [short]}))
    assert series.counts.index[-1] == SATURDAYS[-1] and series.complete.index[-1] == SATURDAYS[-2]


def test_a_lower_last_week_comes_with_the_way_to_leave_it_out(load):
    assert "--end 2025-11-29" in told(load(csv(date=SATURDAYS, new_cases=[*WAVY[:9], 350])))


def test_versions_in_parquet(tmp_path):
    rows = [
        (day.date(), (issue + pd.Timedelta(days=4)).date(), 80 if day == issue else 100)
        for issue in SATURDAYS
        for day in SATURDAYS[: SATURDAYS.get_loc(issue) + 1]
    ]
    table = pd.DataFrame(rows, columns=["target_end_date", "as_of", "observation"])
    table.to_parquet(path := tmp_path / "hub.parquet")
    series = load_series(path)
    assert last(series) == ("2025-12-06", 980) and series.complete.cases.iloc[-1] == 900
    then = load_series(path, None, ReadOptions(where="as_of=2025-11-05"))
    assert last(then) == ("2025-11-01", 480)
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(EpilibError, match="cannot be read"):
        load_series(path)
