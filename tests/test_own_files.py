"""A user's ages, contacts, regions and flows."""

import numpy as np
import pytest

from epilib import EpilibError
from epilib.data import own_files
from epilib.params import load_params
from epilib.studies.scenarios import demography_of, regions_of

AGES = "age,population\n0-19,2000\n20-64,5000.5\n65+,1500\n"
CONTACTS = "setting,age,0,20\n" + "".join(
    f"{name},0,1.5,0.25\n{name},20,0.125,2\n" for name in ("home", "work", "school", "others")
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
        (own_files.read_regions, REGIONS + "Total,,1,6,400\n", "line 4 is a total"),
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
