import pytest

from epilib.data.places import Place, country_code, find_place, jhu_countries
from epilib.errors import EpilibError

SPELLINGS = {
    "NAM": ["NA", "na", "Namibia"],
    "GBR": ["UK", "U.K.", "GB", "the United Kingdom", "United_Kingdom"],
    "USA": ["US", "U.S.A.", "United States of America", "Estados Unidos"],
    "KOR": ["Korea, South", "south korea", "Republic of Korea"],
    "PRK": ["Korea, North", "Democratic People's Republic of Korea"],
    "TWN": ["Taiwan*", " TAIWAN "],
    "CZE": ["Czech Republic", "Czechia", "Česko"],
    "TUR": ["Türkiye", "Turkiye", "Turkey"],
    "CIV": ["Ivory Coast", "Cote d'Ivoire", "Côte d’Ivoire"],
    "DEU": ["Deutschland", "de"],
    "BRA": ["Brasil"],
    "XKX": ["Kosovo", "Kosovo[1]", "XK"],
    "COD": ["Congo (Kinshasa)", "Democratic Republic of Congo", "DRC"],
    "COG": ["Congo (Brazzaville)", "Congo-Brazzaville", "Republic of the Congo"],
    "LCA": ["St. Lucia", "Saint Lucia"],
    "STP": ["ST"],
    "AND": ["AND"],
    "NER": ["Niger"],
    "GNB": ["Guinea Bissau"],
    "IRN": ["Iran (Islamic Republic of)"],
    None: ["Germny", "Atlantis", "", "*"],
}


@pytest.mark.parametrize("code", SPELLINGS)
def test_codes_need_no_file(code):
    assert {country_code(name) for name in SPELLINGS[code]} == {code}


@pytest.mark.parametrize(
    "name, place",
    [
        ("KR", Place("South Korea", "Korea, South", "KOR", 51_269_183)),
        ("taiwan", Place("Taiwan", "Taiwan*", "TWN", 23_816_775)),
        ("USA", Place("United States", "US", "USA", 329_466_283)),
        ("France", Place("France", "France", "FRA", 65_249_843)),
        ("Réunion", Place("Réunion", "Reunion", "REU", 895_308)),
        ("HK", Place("Hong Kong", "Hong Kong", "HKG", 7_496_988)),
        ("China", Place("China", "China", "CHN", 1_411_778_724 + 7_496_988 + 649_342)),
        ("Kosovo", Place("Kosovo", "Kosovo", "XKX", 1_810_366)),
        ("ms zaandam", Place("MS Zaandam", "MS Zaandam", None, None)),
    ],
)
def test_places(mirror, name, place):
    assert find_place(name) == place


@pytest.mark.parametrize(
    "name, message",
    [
        ("Portgual", "Did you mean 'Portugal'"),
        ("Congo", "Democratic Republic of the Congo' or 'Republic of the Congo"),
        ("Korea", "'South Korea' or 'North Korea'"),
        ("Turkmenistan", "do not list Turkmenistan.*--data"),
    ],
)
def test_no_guessing(mirror, name, message):
    with pytest.raises(EpilibError, match=message):
        find_place(name)


def test_every_jhu_country_is_found_by_its_usual_name(mirror):
    names = jhu_countries()
    assert len({find_place(name).jhu for name in names}) == 201
