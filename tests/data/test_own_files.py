"""A user's ages, contacts, regions and flows."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from layouts import damaged

from epilib import EpilibError
from epilib.data import own_files
from epilib.data.demography import SETTINGS
from epilib.papers.ita.scenarios import demography_of, regions_of
from epilib.params import load_params

AGES = "age,population\n0-19,2000\n20-64,5000.5\n65+,1500\n"
CONTACTS = "setting,age,0,20\n" + "".join(
    f"{name},0,1.5,0.25\n{name},20,0.125,2\n" for name in ("home", "work", "school", "others")
)
PAIRS = [(0, 0, 1.5), (0, 20, 0.25), (20, 0, 0.125), (20, 20, 2)]
LONG = "setting,age,age_contact,mean\n" + "".join(
    f"{name},{age},{met},{mean}\n" for name in SETTINGS for age, met, mean in PAIRS
)
REGIONS = "code,name,lat,lon,population\nNA,São João,-1.5,2,100\n007,Two,3,4,300\n"
FLOWS = "origin,destination,people\nNA,007,5\n007,NA,2.5\n"

SAVED_AS = {
    "plain": str.encode,
    "utf-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "european excel": lambda text: text.replace(",", ";").replace(".", ",").encode("cp1252"),
    "title and gaps": lambda text: ("My table\n\n" + text.replace("\n", ",\r\n,,\r\n")).encode(
        "utf-8-sig"
    ),
}


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_files_give_the_same_numbers_however_they_were_saved(tmp_path, save):
    texts = {
        "ages": AGES,
        "contacts": CONTACTS,
        "regions": REGIONS,
        "flows": FLOWS,
        "borders": FLOWS,
    }
    for name, text in texts.items():
        (tmp_path / name).write_bytes(save(text))
    params = load_params("ita", {"files": {name: tmp_path / name for name in texts}})
    people, regions = demography_of(params, "Atlantis"), regions_of(params)
    assert people.population.tolist() == [2000, 6500.5]
    assert people.contacts["other"].tolist() == [[1.5, 0.25], [0.125, 2]]
    assert people.by_band({0: 0, 10: 1, 65: 3}) == pytest.approx([0.5, (5000.5 + 4500) / 6500.5])
    assert regions.table.loc["NA"].tolist() == [-1.5, 2, "São João", 100]
    assert (regions.position("sao joao"), regions.position("007"), regions.position(None)) == (
        0,
        1,
        1,
    )
    assert np.array_equal(regions.flows.toarray(), [[0, 5], [2.5, 0]])
    assert np.array_equal(regions.borders.toarray(), [[0, 1], [1, 0]])


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (own_files.read_ages, AGES.replace("2000", "-2000"), "line 2, column population: '-2000'"),
        (own_files.read_ages, AGES.replace("2000", ""), "line 2, column population: ''"),
        (own_files.read_ages, AGES.replace("0-19", "5-19"), "must begin at 0"),
        (own_files.read_ages, AGES.replace("20-64", "05-Sep"), "'05-Sep' is no age group"),
        (own_files.read_ages, "age;population\n0;1.234\n", "'1.234' is ambiguous"),
        (own_files.read_ages, "age,population\n0,1,234\n", "line 2 has more cells"),
        (own_files.read_ages, "years,people\n0,1\n", "headings age, population"),
        (
            own_files.read_contacts,
            CONTACTS.replace("work,20,0.125,2\n", ""),
            "'work' is not square",
        ),
        (own_files.read_contacts, CONTACTS.replace("school", "scool"), "Did you mean 'school'"),
        (own_files.read_regions, REGIONS.replace("007", "NA"), "line 3 repeats the code 'NA'"),
        (own_files.read_regions, REGIONS + ",,1,6,400\n", "line 4 has no code"),
        (own_files.read_ages, AGES + "18+,6600\n", "'0-19' and '18\\+' overlap"),
        (own_files.read_ages, AGES.replace("20-64", "25-64"), "gap between '0-19' and '25-64'"),
        (own_files.read_ages, AGES.replace("20-64", "20-65"), "'20-65' and '65\\+' overlap"),
        (own_files.read_ages, AGES + "Total,12000\n", "add up to 8,500, not to its total"),
        (own_files.read_ages, "year,age,n\n2020,0,5\n2021,0,6\n", "several values of 'year'"),
        (own_files.read_contacts, "setting,age\nhome,0\n", "no numbers"),
        (own_files.read_contacts, "1.5,0.25\n0.125,2\n", "which ages its 2 bands hold"),
        (own_files.read_contacts, "age,0,20\n0,1.5,0.25\n20,0.125,2\n", "holds one matrix"),
        (
            own_files.read_contacts,
            LONG.replace("work,20,0,0.125\n", ""),
            "no work contacts of age 20",
        ),
        (own_files.read_regions, "code,name,lat,lon,0,80 up\nA,A,1,1,5,5\n", "'80 up' is no age"),
        (own_files.read_regions, REGIONS.replace("-1.5", "-150"), "line 2 has no lat and lon"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, read, text, message):
    (tmp_path / "own.csv").write_text(text, encoding="utf-8")
    with pytest.raises(EpilibError, match=message):
        read(tmp_path / "own.csv")


def test_a_flow_to_an_unknown_region_is_refused(tmp_path):
    (tmp_path / "regions").write_text(REGIONS, encoding="utf-8")
    (tmp_path / "flows").write_text(FLOWS.replace("NA,007", "NA,07"), encoding="utf-8")
    params = load_params("ita", {"files": {name: tmp_path / name for name in ("regions", "flows")}})
    with pytest.raises(EpilibError, match=r"line 2: Unknown region code '07'\. Did you mean '007'"):
        regions_of(params)


@pytest.fixture
def saved(tmp_path):
    def save(text, name="own.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    "text",
    [
        'age,population\n"[0,5)",2000\n"[5,65)",51200\n"[65,Inf)",1500\n',
        '"","lower.age.limit","population"\n"1",0,2000\n"2",5,51200\n"3",65,1500\n',
        '"age" "n"\n"1" 0 2000\n"2" 5 51200\n"3" 65 1500\n'.replace(" ", "\t"),
        'Age group,Population\nUnder 5,"2,000"\n5 to 64 years,"51,200"\n65 and over,"1,500"\n'
        'Total,"54,700"\nSource: the census\n',
        "Altersgruppe;Einwohner\nInsgesamt;54.700\n0 bis 4;2.000\n5 bis 64;51.200\nab 65;1.500\n",
        "Alter;männlich;weiblich\nunter 5;1000;1000\n5 bis unter 65;200;51000\n"
        "65 und mehr;0;1500\n",
        'age,pop\n"(0,4]",2000\n"(4,64]",51200\n"(64,Inf]",1500\n',
        "Age,M,F\n0-4,1000,1000\n5-64,25000,26200\n65+,500,1000\n",
        "sex,age,value\nM,Y_LT5,2000\nM,Y5-64,200\nF,Y5-64,51000\nF,Y_GE65,1500\n",
        "age,sex,n\n0-4,Total,2000\n0-4,M,900\n5-64,Total,51200\n65+,Total,1500\n",
        "age,population\n0-5,2000\n5-65,51200\n65+,1500\nUnknown,40\n",
        "country,0-4,5-64,65+\nAtlantis,2000,51200,1500\n",
    ],
)
def test_usual_forms_of_ages(saved, text):
    pyramid = own_files.read_ages(saved(text))
    assert pyramid.iloc[0].to_dict() == {0: 2000, 5: 51200, 65: 1500}


@pytest.mark.parametrize(
    "text",
    [
        LONG,
        LONG.replace("setting,age,age_contact", "location_contact,age_contactor,age_cotactee")
        + "all,0,0,6\n",
        "age_contact,age,setting,mean\n"
        + "".join(f"{met},{age},{name},{n}\n" for name in SETTINGS for age, met, n in PAIRS),
        CONTACTS.replace("age,0,20", "age,X0,X20"),
        CONTACTS.replace("age,0,20", "age,X.0.20.,X20."),
        CONTACTS.replace("age,0,20", "age,V1,V2"),
        CONTACTS.replace("setting,age,0,20\n", ""),
        "setting,0-19,20+\n" + "".join(f"{name},1.5,0.25\n{name},0.125,2\n" for name in SETTINGS),
    ],
)
def test_usual_forms_of_contacts(saved, text):
    bands, matrices = own_files.read_contacts(saved(text))
    assert bands.tolist() == [0, 20] and list(matrices) == list(SETTINGS)
    assert all(matrix.tolist() == [[1.5, 0.25], [0.125, 2]] for matrix in matrices.values())


@pytest.mark.parametrize("heading", [False, "X", "V", ""])
def test_a_file_for_each_setting_without_ages(tmp_path, heading):
    written = {name: np.arange(256).reshape(16, 16) / 8 + k for k, name in enumerate(SETTINGS)}
    for name, matrix in written.items():
        columns = [f"{heading}{band + bool(heading)}" for band in range(16)]
        table = pd.DataFrame(matrix, range(1, 17), columns)
        table.to_csv(
            tmp_path / f"our_{name}.csv", header=heading is not False, index=heading == "V"
        )
    bands, matrices = own_files.read_contacts(tmp_path / "our_work.csv")
    assert bands.tolist() == list(range(0, 80, 5))
    assert all(np.array_equal(matrices[name], written[name]) for name in SETTINGS)


def test_prems_own_files(mirror):
    _, matrices = own_files.read_contacts(mirror / "contacts_brazil_2017_home.csv")
    published = np.loadtxt(mirror / "contacts_brazil_2017_community.csv", delimiter=",")
    assert np.array_equal(matrices["other"], published)


def test_regions_in_a_workbook_with_usual_headings_and_a_total(tmp_path):
    rows = [["Norte", 41.125, -8.25, "3,500,000"], ["Sul", 37.875, -7.5, 450000]]
    table = pd.DataFrame([*rows, ["Total", None, None, 3950000]])
    table.to_excel(tmp_path / "own.xlsx", header=["Region", "Latitude", "Longitude", "Pop"])
    regions = own_files.read_regions(tmp_path / "own.xlsx").table
    assert regions.loc["Norte"].tolist() == [41.125, -8.25, "Norte", 3_500_000]
    assert regions.population.sum() == 3_950_000


@settings(max_examples=100)
@given(st.sampled_from([AGES, CONTACTS, LONG, REGIONS]), st.data())
def test_a_damaged_table_gives_a_result_or_a_clear_error(tmp_path_factory, text, data):
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_bytes(data.draw(damaged(text.encode())))
    for read in (own_files.read_ages, own_files.read_contacts, own_files.read_regions):
        try:
            read(path)
        except EpilibError as error:
            assert str(error).startswith(str(path))


def test_a_country_among_its_regions_is_refused(saved):
    with pytest.raises(EpilibError, match="'Italy', is the sum of the others"):
        own_files.read_regions(saved(REGIONS + "IT,Italy,2,3,400\n"))
