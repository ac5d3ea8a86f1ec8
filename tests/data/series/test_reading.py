import gzip
import pickle
import zipfile
from datetime import date, datetime, timedelta

import openpyxl
import pandas as pd
import pytest

from epilib.data.series import ReadOptions, load_series, tables, to_csv
from epilib.errors import EpilibError

NEW = [900, 340, 510, 420, 660, 380, 700, 610, 820, 450, 790, 640, 880, 530, 910, 700]
ROWS = [
    (date(2020, 3, 5) + timedelta(at), sum(NEW[: at + 1]), 3 * at, new, 3 * (at > 0))
    for at, new in enumerate(NEW)
]
EXPECTED = "date,cases,deaths\n" + "".join(f"{d},{c},{x}\n" for d, c, x, *_ in ROWS)


def table(heading, row):
    """The epidemic as text: d is the date, c and x the totals, n and m the new cases and deaths."""
    lines = [row.format(**dict(zip("dcxnm", values, strict=True))) for values in ROWS]
    return "\n".join([heading, *lines, ""])


@pytest.fixture
def load(tmp_path):
    def load(content, country=None, name="mine.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load_series(tmp_path / name, country, ReadOptions(**options))

    return load


OWN = {
    "plain": EXPECTED,
    "daily": table("Day,New cases,New deaths", "{d},{n},{m}"),
    "daily, unmarked": table("date,cases,deaths", "{d},{n},{m}"),
    "daily under a cumulative heading": table("date,total_cases,total_deaths", "{d},{n},{m}"),
    "daily cases, total deaths": table("date,cases,deaths", "{d},{n},{x}"),
    "decoys": table("date,active cases,cases,cases per million,deaths", "{d},1,{c},2.5,{x}"),
    "German": table("Datum;Fälle;Todesfälle", "{d:%d.%m.%Y};{c:,}#00;{x}")
    .translate(str.maketrans(",#", ".,"))
    .encode("cp1252"),
    "thousands points": table("data;casos;óbitos", "{d:%d/%m/%y};{c:,};{x}").replace(",", "."),
    "thousands commas": table("DATE, CASES, DEATHS", '{d:%m/%d/%Y}, "{c:,}", {x}'),
    "thousands spaces": table("date|cas|décès", "{d:%d %b %Y}|{c:_}|{x}").replace("_", "\u202f"),
    "Unicode text": EXPECTED.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "byte-order mark": EXPECTED.encode("utf-8-sig"),
    "title and footer": f"COVID cases, by day\n\n{EXPECTED},,\nTotal,99999,45\nSource: ministry\n",
    "reversed": "\n".join(["date,cases,deaths", *EXPECTED.split()[:0:-1]]),
    "repeated dates": EXPECTED + "2020-03-06,1240,3\n2020-03-07,1700,6\n",
    "unnamed dates": table(",cases,deaths", "{d:%Y-%m-%dT18:00:00+01:00},{c}.0,{x}"),
    "gzip": gzip.compress(EXPECTED.encode(), mtime=0),
}


@pytest.mark.parametrize("form", OWN)
def test_own_files(load, form):
    series = load(OWN[form])
    assert to_csv(series) == EXPECTED
    assert (series.place, series.population) == ("mine", None)


PUBLISHED = {
    "OWID": (
        "iso_code,continent,location,date,total_cases,new_cases,new_cases_smoothed,total_deaths,"
        "new_deaths,total_cases_per_million,population_density,population",
        "NAM,Africa,Namibia,{d},{c}.0,{n}.0,1.5,{x}.0,{m}.0,0.25,3.078,2500000.0\n"
        "OWID_AFR,,Africa,{d},5.0,0.0,,,,,,1400000000.0",
    ),
    "newer OWID": (
        "country,date,total_cases,new_cases,total_deaths,new_deaths,code,continent,population",
        "Namibia,{d},{c},{n},{x},{m},NAM,Africa,2500000\nNauru,{d},1,0,0,0,NRU,Oceania,1",
    ),
    "WHO": (
        "Date_reported,Country_code,Country,WHO_region,New_cases,Cumulative_cases,New_deaths,"
        "Cumulative_deaths",
        "{d},NA,Namibia,AFRO,{n},{c},{m},{x}\n{d}, ,Other,Other,,7,,0",
    ),
    "ECDC": (
        "dateRep,day,month,year,cases,deaths,countriesAndTerritories,geoId,countryterritoryCode,"
        "popData2019,Cumulative_number_for_14_days_of_COVID-19_cases_per_100000",
        "{d:%d/%m/%Y,%d,%m,%Y},{n},{m},Namibia,NA,NAM,2500000,1.5\n"
        "{d:%d/%m/%Y,%d,%m,%Y},1,0,South_Africa,ZA,ZAF,9,",
    ),
}


@pytest.mark.parametrize("publisher", PUBLISHED)
def test_published_formats_need_no_download(load, publisher):
    series = load(table(*PUBLISHED[publisher]), "NA")
    assert to_csv(series) == EXPECTED and series.place == "Namibia"
    assert series.population == (None if publisher == "WHO" else 2_500_000)


def test_options_name_the_columns(load):
    text = table("Когда;Больные;Умершие;Где", "{d:%y.%m.%d};{c};{x};Омск\n{d:%y.%m.%d};1;0;Тула")
    columns = {"cases_column": "больные", "deaths_column": "Умершие", "place_column": "Где"}
    assert to_csv(load(text.encode("cp1251"), "Омск", encoding="cp1251", **columns)) == EXPECTED


@pytest.mark.parametrize("total", ["", "\n{d},Total,{c},{x}"])
def test_regions_are_counted_once(load, total):
    text = table("date,region,cases,deaths", "{d},North,{c},0\n{d},South,0,{x}" + total)
    assert to_csv(load(text, "Portugal")) == EXPECTED


def test_blank_daily_deaths_are_none(load):
    series = load("date,new cases,new deaths\n2020-03-01,5,\n2020-03-02,4,2\n2020-03-03,6,")
    assert series.counts.to_numpy().tolist() == [[5, 0], [9, 2], [15, 2]]


def test_absent_deaths_are_empty_and_noted(load):
    series = load("date,cases\n2020-03-01,5\n2020-03-03,9")
    assert to_csv(series) == "date,cases,deaths\n2020-03-01,5,\n2020-03-02,7,\n2020-03-03,9,\n"
    assert any("No deaths" in note.found for note in series.notes)


def test_workbook_and_zip(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Counts")
    for row in [["Our county"], [], [None, "Date", "Cases", "Deaths"]]:
        sheet.append(row)
    for when, cases, deaths, *_ in ROWS:
        sheet.append([None, datetime(when.year, when.month, when.day), cases, deaths])
    book.save(tmp_path / "one.xlsx")
    book.copy_worksheet(sheet)
    book.save(tmp_path / "two.xlsx")
    with zipfile.ZipFile(tmp_path / "one.zip", "w") as archive:
        archive.writestr("counts.csv", EXPECTED)
    for name, sheet in [("one.xlsx", None), ("two.xlsx", "Counts"), ("one.zip", None)]:
        assert to_csv(load_series(tmp_path / name, None, ReadOptions(sheet=sheet))) == EXPECTED
    with pytest.raises(EpilibError, match="--sheet"):
        load_series(tmp_path / "two.xlsx", None)


@pytest.mark.parametrize(
    "rows, flag, option, last",
    [
        ("01/02/2021,1\n02/02/2021,2", "--date-order", {"date_order": "dmy"}, "2021-02-02,2,"),
        ("2021-02-01,1.000\n2021-02-02,2.000", "--decimal", {"decimal": "comma"}, "02,2000,"),
        ("2021-02-01,1.5\n2021-02-02,2.25", "--decimal", {"decimal": "point"}, "02,2,"),
        (
            "\n".join(f"2021-02-0{at},{new}" for at, new in enumerate([5, 3, 8, 2, 6], 1)),
            "--counts",
            {"counts": "daily"},
            "05,24,",
        ),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(load, rows, flag, option, last):
    with pytest.raises(EpilibError, match=flag):
        load("date,cases\n" + rows)
    assert to_csv(load("date,cases\n" + rows, **option)).endswith(last + "\n")


@pytest.mark.parametrize(
    "text, country, message",
    [
        ("", None, "no rows"),
        ("date,cases\n", None, "no rows"),
        ("<!DOCTYPE html>\n<p>cases", None, "web page"),
        (gzip.compress(EXPECTED.encode(), mtime=0)[:60] + bytes(4), None, "cannot be read"),
        (table("date,sick", "{d},{c}"), None, "--cases-column"),
        (table("date,cases,confirmed", "{d},{c},1"), None, "Several.*--cases-column"),
        (table("date,weekly cases", "{d},{c}"), None, "overlap"),
        (table("date,cases,deaths", "{d},{c:,},{x}"), None, "Line 3 has 4 cells"),
        (EXPECTED.replace("1240", "about 1240"), None, "Line 3: 'about 1240'"),
        (EXPECTED.replace("03-06", "02-30"), None, "Line 3: '2020-02-30'"),
        (EXPECTED.replace("2020-03-06", "2002-03-06"), None, "Line 3: '2002-03-06'"),
        (table("date,cases", "{d},{c}\n{d},1"), None, "Lines 2 and 3 repeat"),
        (OWN["daily"] + "2020-03-06,7,0", None, "Lines 3 and 18 repeat"),
        (table(*PUBLISHED["WHO"]), None, "--country"),
        (table(*PUBLISHED["WHO"]), "Nambia", "Did you mean 'Namibia'"),
        (table("date,region,cases", "{d},Spain,1\n{d},Peru,2"), "Chile", "Unknown place"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(load, text, country, message):
    with pytest.raises(EpilibError, match=message):
        load(text, country)


def test_size_limit(load, monkeypatch):
    monkeypatch.setattr(tables, "MAX_BYTES", 1000)
    for content in (EXPECTED * 9, gzip.compress(EXPECTED.encode() * 9, mtime=0)):
        with pytest.raises(EpilibError, match="the limit is"):
            load(content)


def test_a_name_stays_as_it_is_written(load):
    name = '=<b>"North"/South</b>'
    assert load(EXPECTED, name).place == name


@pytest.mark.parametrize(
    "name, rows",
    [
        ("Canada", "country == 'Canada'"),
        ("China", "country == 'China'"),
        ("France", "country == 'France' and province == ''"),
        ("KOR", "country == 'Korea, South'"),
        ("Taiwan", "country == 'Taiwan*'"),
        ("Réunion", "province == 'Reunion'"),
    ],
)
def test_jhu_rows_that_count(mirror, name, rows):
    series = pickle.loads(pickle.dumps(load_series(None, name)))
    assert list(series.counts) == ["cases", "deaths"]  # recoveries end in August 2021
    for measure, kind in (("cases", "confirmed"), ("deaths", "deaths")):
        raw = pd.read_csv(mirror / f"time_series_covid19_{kind}_global.csv", keep_default_na=False)
        raw = raw.rename(columns={"Province/State": "province", "Country/Region": "country"})
        expected = raw.query(rows).iloc[:, 4:].sum()
        assert series.reported[measure].tolist() == expected.tolist()
        assert series.counts[measure].iloc[-1] == expected.iloc[-1]


def test_jhu_files_by_path(mirror, load):
    series = load_series(mirror / "time_series_covid19_confirmed_global.csv", "Germany")
    assert series.counts.iloc[-1].tolist() == [38_249_060, 168_935]
    deaths = (mirror / "time_series_covid19_deaths_global.csv").read_bytes()
    for name in ("deaths.csv", "renamed.csv"):
        with pytest.raises(EpilibError, match="counts deaths, not cases"):
            load(deaths, "Germany", name)
    with pytest.raises(EpilibError, match="two countries"):
        load_series(mirror / "countries-aggregated.csv", "Congo")


def test_brazils_mistyped_state_is_mended_before_the_sum(mirror):
    path = mirror / "COVID-19_Brazil_CONFIRMED.csv"
    series, raw = load_series(path, "Brazil"), pd.read_csv(path)
    mended = raw["2020-05-19"].sum() - 31_483 + (3184 + 3796) // 2
    assert series.counts.loc["2020-05-19", "cases"] == mended
    assert series.population == raw["Population"].sum()
    assert any("RN on 19 May 2020" in note.found for note in series.notes)
    assert load_series(path, "RN").counts.loc["2020-05-19", "cases"] == 3490


def test_italys_regions_add_up_to_the_nation(mirror):
    for name in ("regioni", "andamento-nazionale"):
        series = load_series(mirror / f"dpc-covid19-ita-{name}.csv", None)
        assert series.place == "Italy"
        assert series.counts.iloc[-1].tolist() == [2_107_166, 74_159, 1_463_111]
