"""Layouts of tables, spellings of dates, and kinds of file."""

import io
from datetime import date, timedelta
from functools import partial
from pathlib import Path

import layouts
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from layouts import NEW, as_ods, damaged, expected, rows, told, totals, written

from epilib.data.series import ReadOptions, load_series
from epilib.errors import EpilibError


@pytest.fixture
def load(tmp_path):
    return partial(layouts.load, tmp_path)


def dated(heading, spell, step=1):
    def row(d, n, m, **_):
        return f"{spell(d)};{n};{m}"

    return partial(written, f"{heading};new cases;new deaths", row, step), step


def named_month(names, form):
    return lambda d: form.format(d=d, month=names.split()[d.month - 11])


def wide(spell, labels, step=1):
    def write(**epidemic):
        reports = rows(step, **epidemic)
        lines = [["", *(spell(report["d"]) for report in reports)]]
        lines += [
            [label, *(str(report[key]) for report in reports)] for key, label in labels.items()
        ]
        return "\n".join(map(",".join, lines))

    return write, step


def long(heading, row, step=1):
    return partial(written, heading, lambda **report: row.format(**report), step), step


def days_before(count):
    return lambda d: d - timedelta(count)


LAYOUTS = {
    "Stata": dated("date", lambda d: f"{d:%d%b%Y}".lower()),
    "SAS": dated("date", lambda d: f"{d:%d%b%Y}:00:00:00".upper()),
    "in full": dated("date", lambda d: f"{d:%A, %B} {d.day}, {d.year}"),
    "French": dated("date", named_month("novembre décembre", "lundi {d.day} {month} {d.year}")),
    "German": dated("Datum", named_month("Nov. Dez.", "{d.day}. {month} {d.year}")),
    "Spanish": dated("fecha", named_month("noviembre diciembre", "{d.day} de {month} de {d.year}")),
    "Portuguese": dated("data", named_month("nov dez", "{d:%d}/{month}/{d:%y}")),
    "milliseconds": dated("date", lambda d: (d - date(1970, 1, 1)).days * 86_400_000),
    "year, month, day": dated("ano;mes;dia", lambda d: f"{d.year};{d.month};{d.day}"),
    "named month": dated("day;month;year", lambda d: f"{d.day};{d:%B};{d.year}"),
    "ISO week": dated("week", lambda d: f"{d:%G-W%V}", 7),
    "ECDC's week": dated("year_week", lambda d: f"{d:%G-%V}", 7),
    "week in six figures": dated("yearweek", lambda d: f"{d:%G%V}", 7),
    "German week": dated("Kalenderwoche", lambda d: f"KW {d:%V/%G}", 7),
    "year and week": dated("Jahr;Woche", lambda d: f"{d:%G};{int(f'{d:%V}')}", 7),
    "week start": dated("week commencing", days_before(6), 7),
    "FluNet's": dated("ISO_WEEKSTARTDATE", days_before(6), 7),
    "Mondays": dated("week", days_before(6), 7),
    "start and end": dated("start_date;end_date", lambda d: f"{d - timedelta(6)};{d}", 7),
    "a range": dated("period", lambda d: f"{d - timedelta(6):%d %B} to {d:%d %B %Y}", 7),
    "an indicator": long("date,variable,value", "{d},cases,{c}\n{d},tests,9\n{d},deaths,{x}"),
    "incidence2": long("date_index,count_variable,count", "{d},cases,{n}\n{d},deaths,{m}"),
    "four indicators": long(
        "date,metric,value",
        "{d},New cases,{n}\n{d},Total cases,{c}\n{d},New deaths,{m}\n{d},Cases per million,1.5",
    ),
    "ECDC weekly": long(
        "country,country_code,continent,population,indicator,weekly_count,year_week,"
        "rate_14_day,cumulative_count,source",
        "Malta,MLT,Europe,514564,cases,{n},{d:%G-%V},1.5,{c},TESSy\n"
        "Malta,MLT,Europe,514564,deaths,{m},{d:%G-%V},0.5,{x},TESSy",
        7,
    ),
    "the British dashboard": long(
        "areaCode,areaName,areaType,date,newCasesBySpecimenDate,cumDeaths28DaysByDeathDate",
        "W92000004,Wales,nation,{d},{n},{x}",
    ),
    "the CDC's": long(
        "submission_date,state,tot_cases,conf_cases,prob_cases,new_case,tot_death,created_at",
        "{d:%m/%d/%Y},OH,{c},1,1,{n},{x},03/26/2021 04:22:39 PM",
    ),
    "weekly sums": long("date,cases_last7,deaths_last7", "{d},{n},{m}", 7),
    "R's row numbers": long('"","date","cases","deaths"', '"{c}",{d},{c},{x}'),
    "measures in rows": wide(str, {"c": "Casos totales", "n": "Casos nuevos", "x": "Fallecidos"}),
    "R's wide headings": wide(lambda d: f"X{d:%m.%d.%y}", {"c": "confirmed", "x": "deaths"}),
    "weeks in columns": wide(lambda d: f"{d:%G-W%V}", {"n": "new cases", "m": "new deaths"}, 7),
}
SAID_TO_BE_NEW = [name for name in LAYOUTS if name != "incidence2"]  # others are told by shape


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(load, name):
    write, step = LAYOUTS[name]
    series = load(write())
    assert totals(series, step) == expected()
    assert series.period == ("daily" if step == 1 else "weekly") and "missing" not in told(series)


@settings(max_examples=60)
@given(
    st.sampled_from(SAID_TO_BE_NEW),
    st.lists(st.integers(100, 290), min_size=15, max_size=30),  # too even to need a repair
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.booleans(),
)
def test_a_series_reads_back_the_same_in_any_layout(tmp_path_factory, name, new, encoding, turned):
    write, step = LAYOUTS[name]
    epidemic = {"new": new, "dead": [count // 40 for count in new]}
    heading, *lines = write(**epidemic).splitlines()
    text = "\r\n".join([heading, *(lines[::-1] if turned else lines)])
    series = layouts.load(tmp_path_factory.getbasetemp(), text.encode(encoding))
    assert totals(series, step) == expected(**epidemic)


def workbook(table):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in table:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


TABLE = [["date", "cases", "deaths"], *([r["d"], r["c"], r["x"]] for r in rows())]
LINE_LIST = "case_id,age,sex,date_of_onset,date_of_death,weight\n" + "".join(
    f"c{k},{20 + k},{'FM'[k % 2]},2021-03-{1 + k // 2 * 2:02},{'2021-03-09' * (k == 3)},7{k}\n"
    for k in range(12)
)
SOUND = [write().encode() for write, _ in LAYOUTS.values()] + [LINE_LIST.encode(), as_ods(TABLE)]


@settings(max_examples=200)
@given(st.data())
def test_a_damaged_file_gives_a_result_or_a_clear_error(tmp_path_factory, data):
    content = data.draw(damaged(SOUND[data.draw(st.integers(0, len(SOUND) - 1))]))
    try:
        counts = layouts.load(tmp_path_factory.getbasetemp(), content).counts
    except EpilibError as error:
        assert len(str(error).split()) > 5
    else:
        assert counts.cases.is_monotonic_increasing


@pytest.mark.parametrize(
    "heading, options, last",
    [
        ("year,week", {}, "2023-01-08"),
        ("year,week", {"weeks": "cdc"}, "2023-01-07"),
        ("MMWR year,MMWR week", {}, "2023-01-07"),
        ("epiyear,epiweek", {"weeks": "iso"}, "2023-01-08"),
    ],
)
def test_the_two_kinds_of_week(load, heading, options, last):
    series = load(f"{heading},new cases\n2022,51,30\n2022,52,50\n2023,1,40", **options)
    assert series.counts.index[-1] == pd.Timestamp(last) and len(series.counts) == 15


def test_a_week_53_that_only_the_cdc_has(load):
    text = "year,week,new cases\n2014,52,30\n2014,53,50\n2015,1,40"
    assert load(text).counts.index[-1] == pd.Timestamp("2015-01-10")
    with pytest.raises(EpilibError, match="'2014-W53' is not among the ISO weeks"):
        load(text, weeks="iso")


@pytest.mark.parametrize(
    "heading, months",
    [
        ("month", "2019-12 2020-01 2020-02"),
        ("date", "2019-12-01 2020-01-01 2020-02-01"),
        ("date", "2019-12-31 2020-01-31 2020-02-29"),
        ("mois", "déc.-2019 janv.-2020 févr.-2020"),
        ("month", "Dec-19 Jan-20 Feb-20"),
        ("time", "2019M12 2020M01 2020M02"),
        ("year,month", "2019,December 2020,January 2020,February"),
    ],
)
def test_a_month_is_counted_at_its_end(load, heading, months):
    series = load("\n".join([f"{heading},new cases", *(f"{month},30" for month in months.split())]))
    assert series.reported.cases.dropna().to_dict() == {
        pd.Timestamp(day): total
        for day, total in (("2019-12-31", 30), ("2020-01-31", 60), ("2020-02-29", 90))
    }
    assert series.period == "monthly"


def test_a_total_on_the_first_of_a_month_stays_there(load):
    series = load("date,total cases\n2020-01-01,5\n2020-02-01,9\n2020-03-01,14")
    assert series.counts.index[-1] == pd.Timestamp("2020-03-01")


def test_rows_may_be_named_as_columns_are(load):
    text = written("date,what,value", lambda d, c, x, **_: f"{d},ill,{c}\n{d},lost,{x}")
    assert totals(load(text, cases_column="ill", deaths_column="lost")) == expected()
    with pytest.raises(EpilibError, match="count 'deaths'"):
        load(text.replace("lost", "deaths"), cases_column="value", where="what=deaths")


def test_an_empty_column_of_deaths(load):
    text = written("date,cases,deaths", lambda d, c, **_: f"{d},{c},")
    assert totals(load(text)) == expected(deaths=False)


def test_a_line_list(load):
    series = load(LINE_LIST + "c12,50,F,,,70\nc11,31,M,2021-03-11,,711\n")
    assert series.counts.cases.tolist() == [2, 2, 4, 4, 6, 6, 8, 8, 10, 10, 12]
    assert series.counts.deaths.tolist() == [0] * 8 + [1] * 3
    assert "1 row with no date" in told(series) and "repeats 1 case" in told(series)
    assert load(LINE_LIST, where="sex=F").counts.cases.iloc[-1] == 6


@pytest.mark.parametrize(
    "heading, row, options",
    [
        ("onset,sex,age", "{d},F,{k}", {}),
        ("case,date,county", "{k},{d},Cook", {}),
        ("date,town,cases", "{d},Aa,1", {}),
        ("date,weight", "{d},{k}", {"counts": "rows"}),
    ],
)
def test_other_line_lists(load, heading, row, options):
    lines = [row.format(d=f"2021-03-{1 + k // 3:02}", k=k + 1) for k in range(15)]
    assert load("\n".join([heading, *lines]), **options).counts.cases.tolist() == [3, 6, 9, 12, 15]


@pytest.mark.parametrize(
    "heading, row, message",
    [
        ("id,date,sex,sick", "{c},{d},F,{n}", "--cases-column.*--counts rows"),
        ("case_id,date,status", "{c},{d},confirmed\n{c}b,{d},discarded", "--where 'status="),
        ("case_id,onset,reported,admitted", "{c},{d},{d},{d}", "--date-column"),
        ("start_date,end_date,cases", "{s},{d},{n}", "overlap"),
        ("date,cases_7day_sum", "{d},{c}", "--cases-column"),
    ],
)
def test_rows_are_not_taken_for_cases_in_doubt(load, heading, row, message):
    with pytest.raises(EpilibError, match=message):
        load(written(heading, lambda **r: row.format(s=r["d"] - timedelta(6), **r)))


def test_an_opendocument_spreadsheet(load):
    assert totals(load(as_ods(TABLE), name="mine.ods")) == expected()


@pytest.mark.parametrize("save", [workbook, as_ods])
def test_a_formula_without_a_value_is_named(load, save):
    with pytest.raises(EpilibError, match="formula with no stored value"):
        load(save([*TABLE[:3], [TABLE[3][0], "=B3+230", 8]]))


def test_a_damaged_workbook(load):
    for content in (workbook(TABLE)[:-200], b"\xd0\xcf\x11\xe0" + bytes(600)):
        with pytest.raises(EpilibError, match="cannot be read"):
            load(content)


def test_deaths_on_a_second_sheet(tmp_path):
    frame = pd.DataFrame(TABLE[1:], columns=["date", "total", "dead"])
    with pd.ExcelWriter(path := tmp_path / "mine.xlsx", engine="openpyxl") as book:
        frame[["date", "total"]].to_excel(book, sheet_name="Cases", header=["date", "cases"])
        frame[["date", "dead"]].to_excel(book, sheet_name="Deaths", header=["date", "count"])
    assert totals(load_series(path, None, ReadOptions(deaths_file=path))) == expected()


FRAME = pd.DataFrame(TABLE[1:], columns=TABLE[0]).astype({"date": "datetime64[ns]"})


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME.set_index("date").rename_axis(None).astype(float),
        FRAME.set_index("date").tz_localize("Asia/Tokyo").astype("Int64"),
        FRAME.set_index("date").to_period("D"),
        FRAME.set_index("date").T,
        FRAME.melt("date").astype({"variable": "category"}).sample(frac=1, random_state=0),
        FRAME.assign(country="Peru").set_index(["country", "date"]),
    ],
)
def test_a_dataframe(frame):
    before = frame.copy()
    assert totals(load_series(frame)) == expected() and frame.equals(before)


def test_decimals_in_a_dataframe_are_not_thousands():
    with pytest.raises(EpilibError, match="not a whole number"):
        load_series(FRAME.assign(cases=[1.001 + count for count in NEW]))


@pytest.mark.parametrize(
    "heading, spelling, days_early",
    [
        ("Wochenbeginn", "%F", 6),
        ("w/c", "%F", 6),
        ("week,date", "%V,%F", 6),
        ("year_week,date", "%G-W%V,%F", 6),
        ("week,date", "%V,%F", 0),
    ],
)
def test_weeks_end_on_their_sunday(load, heading, spelling, days_early):
    def row(d, n, **_):
        return f"{d - timedelta(days_early):{spelling}},{n}"

    assert totals(load(written(f"{heading},new cases", row, 7)), 7) == expected(deaths=False)


def test_sundays_begin_epidemiological_weeks(load):
    series = load(written("epiweek,new cases", lambda d, n, **_: f"{d},{n}", 7))
    assert series.counts.index[0] == pd.Timestamp("2020-11-28")


def test_a_year_in_merged_cells(load):
    def row(d, n, **_):
        return f"{d:%G}" * (f"{d:%V}" in ("47", "01")) + f",{d:%V},{n}"

    assert totals(load(written("year,week,new cases", row, 7)), 7) == expected(deaths=False)


def test_a_season_is_not_taken_for_a_week(load):
    with pytest.raises(EpilibError, match="column of years"):
        load(written("season,week,new cases", lambda d, n, **_: f"2020/21,{d:%V},{n}", 7))


def test_a_workbook_of_excel_97():
    """The file holds the synthetic series of `layouts`, with its dates stored as dates."""
    assert totals(load_series(Path(__file__).with_name("excel_97.xls"))) == expected()
