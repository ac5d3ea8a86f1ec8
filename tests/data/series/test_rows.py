"""Which rows are chosen and added, and whose they are."""

from functools import partial

import layouts
import pytest
from layouts import DEAD, NEW, expected, told, totals, written

from epilib.data.series import places_in
from epilib.errors import EpilibError


@pytest.fixture
def load(tmp_path):
    return partial(layouts.load, tmp_path)


def shares(heading, parts, count="n"):
    """A file in which each label has so many tenths of the new cases, or of their total."""

    def row(**report):
        return "\n".join(
            f"{report['d']},{label},{round(report[count] * tenths / 10)}"
            for label, tenths in parts.items()
        )

    return written(f"date,{heading},{'new' if count == 'n' else 'total'} cases", row)


ONE_WHOLE = {
    "regions": ("region", {"North": 6, "South": 4}),
    "a total by name": ("region", {"North": 6, "South": 3, "All regions": 10}),
    "a total by its size": ("region", {"Ruritania": 10, "North": 6, "South": 4}),
    "a nation above some regions": ("area", {"Spain": 10, "Madrid": 3, "Galicia": 2}),
    "a nation of a region's name": ("region", {"Mexico": 10, "Jalisco": 3, "Sonora": 7}),
    "a blank for the nation": ("state", {"": 10, "Perak": 6, "Johor": 4}),
    "subtotals": ("province", {"A1": 3, "A2": 3, "A total": 6, "B1": 4, "B total": 4}),
    "ages with a subtotal": ("age", {"0-14": 2, "15-59": 5, "60+": 3, "18+": 7}),
    "ages at two widths": ("age", {"00_59": 7, "00_29": 3, "30_59": 4, "60+": 2, "unassigned": 1}),
    "all ages in figures": ("Altersgruppe", {"00+": 10, "00-59": 6, "60+": 3}),
    "ages under any heading": ("stratum", {"<5": 1, "5-64": 6, "65+": 3}),
    "sexes with Eurostat's total": ("sex", {"T": 10, "M": 5, "F": 5}),
    "a total of the sexes and the unknown": ("sex", {"b": 10, "m": 4, "f": 4}),
    "a city above some boroughs": ("borough", {"Citywide": 10, "Bronx": 4, "Queens": 4}),
    "a row of which": ("region", {"North": 6, "of which Milan": 2, "South": 4}),
    "a total under any heading": ("vaccination", {"All": 10, "yes": 3, "no": 7}),
    "a grid with all its margins": (
        "age,sex",
        {"0-59,F": 3, "0-59,M": 4, "60+,F": 2, "60+,M": 1}
        | {"0-59,All": 7, "60+,All": 3, "All,F": 5, "All,M": 5, "All,All": 10},
    ),
    "margins alone": ("age,sex", {"0-59,All": 7, "60+,All": 3, "All,F": 5, "All,M": 5}),
    "states above their cities": (
        "state,city",
        {"AC,": 4, "AC,Xapuri": 1, "AC,Bujari": 3, "RR,": 6, "RR,Canta": 5},
    ),
    "a state among its counties": (
        "state,county",
        {"Utah,Utah": 4, "Utah,Kane": 1, "Utah,Iron": 3, "Iowa,Iowa": 6, "Iowa,Lee": 6},
    ),
    "levels": ("areaType,areaName", {"nation,Wales": 10, "utla,Powys": 4, "utla,Conwy": 5}),
    "two levels of parts": (
        "place_type,area",
        {"state,AC": 4, "state,RR": 6, "city,Xapuri": 4, "city,Canta": 3, "city,Bonfim": 3},
    ),
    "a nation, states and cities": (
        "regiao,estado,municipio",
        {"Brasil,,": 10, "Norte,RO,": 4, "Sul,RS,": 6, "Sul,RS,Pelotas": 5},
    ),
    "regions and their provinces": ("area", {"Lombardia": 7, "Milano": 4, "Como": 2, "Lazio": 3}),
    "nested codes": (
        "nuts_code,region",
        {"ITC,Aa": 6, "ITC1,Bb": 2, "ITC4,Cc": 4, "ITF,Dd": 4, "ITF1,Ee": 1, "ITF2,Ff": 3},
    ),
    "R's NA for the nation": ("state", {"NA": 10, "Perak": 6, "Johor": 3}),
    "counties of one name": ("county,state", {"Cook,Illinois": 6, "Cook,Georgia": 4}),
    "codes of regions": ("dep_code,departement", {"01,Ain": 6, "02,Aisne": 4}),
}


@pytest.mark.parametrize("count", "nc")
@pytest.mark.parametrize("form", ONE_WHOLE)
def test_each_person_is_counted_once(load, form, count):
    series = load(shares(*ONE_WHOLE[form], count))
    assert totals(series) == expected(deaths=False)
    assert "added up" in told(series) or "Only they count" in told(series)


UNCLEAR = {
    "sources": ("source", {"Ministry": 10, "Press": 9}, "source=Ministry"),
    "diseases": ("disease", {"measles": 10, "mumps": 3}, "disease=measles"),
    "codes": ("cohort", {"1": 10, "2": 4}, "cohort=1"),
    "nearly a total": ("region", {"Erewhon": 10, "East": 5, "West": 4.5}, "region=Erewhon"),
    "a total above two levels": (
        "area",
        {"Erewhon": 10, "E": 4, "W": 3, "N": 3} | {f"town {k}": 2 for k in range(5)},
        "area=Erewhon",
    ),
    "overlapping ages": ("age", {"0-64": 10, "18+": 8}, "age=0-64"),
    "kinds of place": ("area type,area", {"state,Aa": 5, "state,Bb": 5, "territory,Cc": 1}, None),
}


@pytest.mark.parametrize("form", UNCLEAR)
def test_an_unclear_column_is_named_and_where_settles_it(load, form):
    heading, parts, answer = UNCLEAR[form]
    with pytest.raises(EpilibError, match=rf"column '{heading.split(',')[0]}'.*--where"):
        load(shares(heading, parts))
    answer = answer or "area type=state"
    assert totals(load(shares(heading, parts), where=answer)) == expected(deaths=False)


def test_sources_are_not_added_even_if_called_places(load):
    with pytest.raises(EpilibError) as refusal:
        load(shares("Data source", {"Ministry": 10, "Press": 9}), place_column="Data source")
    assert "--where 'Data source=Ministry'" in str(refusal.value) and "add" not in str(
        refusal.value
    )


@pytest.mark.parametrize(
    "where",
    [["variant=alpha", "variant=Delta"], ["variant!=other"], {"variant": ["alpha", "delta"]}],
)
def test_where_chooses_several_values(load, where):
    series = load(shares("variant", {"alpha": 3, "delta": 7, "other": 5}), where=where)
    assert totals(series) == expected(deaths=False)


def test_probable_cases_count_only_when_asked_for(load):
    text = shares("status", {"Confirmed": 7, "Probable": 3})
    assert "Left out: 'Probable'" in told(load(text))
    assert totals(load(text, where="status=*")) == expected(deaths=False)


def test_where_adds_every_value(load):
    text = shares("variant", {"alpha": 3, "delta": 7})
    assert totals(load(text, where="variant=*")) == expected(deaths=False)
    with pytest.raises(EpilibError, match="Did you mean 'delta'"):
        load(text, where="variant=delt")


COUNTIES = shares(
    "county,state,country",
    {"Texas,Missouri,US": 1, "Cook,Illinois,US": 2, "Cook,Georgia,US": 3, "Harris,Texas,US": 4},
)
STATES = shares("state", {"Georgia": 5, "Alabama": 3, "Puerto Rico": 2})
CANTONS = shares("canton", {"ZH": 5, "GE": 3, "BE": 2})
BELGIUM = shares("province", {"Luxembourg": 1, "Namur": 3, "Hainaut": 6})
LAENDER = shares("Region", {"Deutschland": 10, "Bayern": 4, "Hessen": 2})
OVERSEAS = {"France,NA": 8, "France,Reunion": 1, "France,Mayotte": 1}
COUNTRIES = shares("location", {"Georgia": 1, "Armenia": 3, "World": 10})


@pytest.mark.parametrize(
    "text, asked, where, tenths, place, code",
    [
        (COUNTIES, "Texas", (), 4, "Texas", None),
        (COUNTIES, "Texas, Missouri", (), 1, "Texas, Missouri", None),
        (COUNTIES, "cook, illinois", (), 2, "Cook, Illinois", None),
        (COUNTIES, "Georgia", (), 3, "Georgia", None),
        (COUNTIES, "United States", (), 10, "United States", "USA"),
        (COUNTIES, "US", "state=Georgia", 3, "Georgia", None),
        (STATES, "Georgia", (), 5, "Georgia", None),
        (STATES, None, "state=Georgia", 5, "Georgia", None),
        (STATES, "Puerto Rico", (), 2, "Puerto Rico", "PRI"),
        (STATES, "US", (), 10, "United States", "USA"),
        (shares("state", {"Georgia": 10}), None, (), 10, "Georgia", None),
        (shares("location", {"Georgia": 6, "Ohio": 4}), "Georgia", (), 6, "Georgia", None),
        (shares("county", {"Fulton": 6, "Cobb": 4}), "Georgia", (), 10, "Georgia", None),
        (shares("provincia", {"Granada": 6, "Jaén": 4}), "Granada", (), 6, "Granada", None),
        (CANTONS, "Switzerland", (), 10, "Switzerland", "CHE"),
        (CANTONS, "GE", (), 3, "GE", None),
        (BELGIUM, "Luxembourg", (), 1, "Luxembourg", None),
        (LAENDER, "Germany", (), 10, "Germany", "DEU"),
        (LAENDER, None, (), 10, "Germany", "DEU"),
        (COUNTRIES, "Georgia", (), 1, "Georgia", "GEO"),
        (COUNTRIES, "World", (), 10, "World", None),
        (shares("country,sex", {"Peru,F": 4, "Peru,M": 6}), "Peru", "sex=F", 4, "Peru", None),
        (shares("country,region", {"Peru,Americas": 10}), None, (), 10, "Peru", "PER"),
        (shares("country,province", OVERSEAS), "France", (), 8, "France", "FRA"),
        (shares("country,province", OVERSEAS), "Mayotte", (), 1, "Mayotte", "MYT"),
        (shares("Gebiet", {"Aa": 4, "Bb": 6}), "Bb", (), 6, "Bb", None),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_name_means_one_place(load, text, asked, where, tenths, place, code):
    series = load(text, asked, where=where)
    assert series.counts.cases.iloc[-1] == sum(NEW) * tenths / 10
    assert (series.place, series.code) == (place, code)


@pytest.mark.parametrize(
    "text, asked, message",
    [
        (COUNTIES, "Cook", "'Cook, Georgia', 'Cook, Illinois'"),
        (COUNTIES, "Cook, Texas", "Unknown place"),
        (STATES, "CA", "Unknown place 'CA'"),
        (STATES, "Canada", "Unknown place"),
        (STATES, "GEO", "Unknown place"),
        (STATES, "Ohio", "Unknown place"),
        (CANTONS, "Austria", "Unknown place"),
        (LAENDER, "France", "Unknown place"),
        (shares("region", {"Erewhon": 10, "North": 3}), "DE", "Unknown place"),
        (shares("area", {"Spain": 10, "Zone 1": 3, "Zone 2": 7}), "France", "Unknown place"),
        (shares("state", {"Ohio": 10}), "United States", "Unknown place"),
        (shares("county", {"Fulton": 6, "Cobb": 4}), "GA", "Unknown place"),
        (shares("county,fips", {"Cook,17031": 6, "Cook,13075": 4}), "Cook", "'fips'"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_place_never_gets_the_counts_of_others(load, text, asked, message):
    with pytest.raises(EpilibError, match=message):
        load(text, asked)


@pytest.mark.parametrize("later", ["EMILIA-ROMAGNA", "Emilia Romàgna", "Emilia R."])
def test_two_spellings_are_one_region(load, later):
    def row(d, c, **_):
        return f"{d},{later if d.month == 12 else 'Emilia Romagna'},{c // 2}\n{d},Lazio,{c // 2}"

    assert totals(load(written("date,region,total cases", row))) == expected(deaths=False)


def test_places_may_have_columns_of_their_own(load):
    heading = "date,cases,deaths,Cases_SierraLeone,Deaths_SierraLeone,Cases_Mali,Guinea"
    text = written(heading, lambda d, c, x, **_: f"{d},{3 * c},{3 * x},{c},{x},{c},{c}")
    assert totals(load(text, "Sierra Leone")) == expected()
    assert totals(load(text, cases_column="Cases_SierraLeone")) == expected()
    assert totals(load(text, "Mali")) == totals(load(text, "Guinea")) == expected(deaths=False)
    assert totals(load(text, cases_column="Cases_Mali")) == expected(deaths=False)
    with pytest.raises(EpilibError, match="Unknown place 'Liberia'"):
        load(text, "Liberia")


def test_deaths_that_are_not_split_as_the_cases_are(load):
    def row(d, n, m, **_):
        return f"{d},cases,0-59,{n // 2}\n{d},cases,60+,{n // 2}\n{d},deaths,All,{m}"

    assert totals(load(written("date,indicator,age,value", row))) == expected()


@pytest.mark.parametrize("people, whole", [((300, 700), 1000), ((1000, 1000), 1000)])
def test_the_population_of_age_groups(load, people, whole):
    parts = {f"0-59,{people[0]}": 7, f"60+,{people[1]}": 3}
    assert load(shares("age,population", parts)).population == whole


def test_deaths_in_a_second_file(load, tmp_path):
    deaths = written("day,state,n", lambda d, m, **_: f"{d},Georgia,{m}\n{d},Alabama,1")
    (tmp_path / "other.csv").write_text(deaths, "utf-8")
    series = load(STATES, "Georgia", deaths_file=tmp_path / "other.csv")
    assert series.counts.deaths.iloc[-1] == sum(DEAD)
    (tmp_path / "other.csv").write_text(
        written("date,deaths", lambda d, x, **_: f"{d},{x}"), "utf-8"
    )
    with pytest.raises(EpilibError, match="same people"):
        load(STATES, "Georgia", deaths_file=tmp_path / "other.csv")


def test_a_second_file_needs_only_the_columns_that_choose_people(load, tmp_path):
    (deaths := tmp_path / "other.csv").write_text(
        written("date,n", lambda d, x, **_: f"{d},{x}"), "utf-8"
    )
    text = shares("source,sex", {"Ministry,F": 4, "Ministry,M": 6, "Press,F": 3})
    assert totals(load(text, where="source=Ministry", deaths_file=deaths)) == expected()
    with pytest.raises(EpilibError, match="same people"):
        load(text, where=["source=Ministry", "sex=F"], deaths_file=deaths)


def test_deaths_beside_the_cases_of_another_place_are_left_out(load, tmp_path):
    (tmp_path / "us_deaths.csv").write_text(
        written("date,deaths", lambda d, x, **_: f"{d},{x}"), "utf-8"
    )
    assert "deaths" in load(STATES, "US", "us_cases.csv").counts
    assert "deaths" not in load(STATES, "Georgia", "us_cases.csv").counts


def test_places_in_a_file_of_regions(tmp_path):
    (tmp_path / "mine.csv").write_text(COUNTIES, "utf-8")
    assert places_in(tmp_path / "mine.csv") == ["Georgia", "Illinois", "Missouri", "Texas"]


def test_a_part_that_outweighs_the_rest_is_pointed_out(load):
    series = load(shares("region", {"Capital": 6, "North": 2, "South": 2}))
    assert totals(series) == expected(deaths=False) and "--where region=Capital" in told(series)


def test_a_place_in_merged_cells(load):
    lines = [
        f"{place * (at == 0)},{row['d']},{row['n'] * times}"
        for place, times in (("North", 3), ("South", 1))
        for at, row in enumerate(layouts.rows())
    ]
    assert totals(load("\n".join(["region,date,cases", *lines]), "South")) == expected(deaths=False)
