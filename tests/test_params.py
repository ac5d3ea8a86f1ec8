"""Params files, overrides, and the claims that they are held to."""

import datetime

import numpy as np
import pytest
from conftest import ROOT

from epilib import EpilibError
from epilib.params import Free, load_params
from epilib.params.files import parse_value, read_yaml
from epilib.params.loading import STUDIES
from epilib.report.claims import Claim


def test_an_override_changes_only_what_it_names():
    default = load_params("germany")
    changed = load_params("germany", {"wave1": {"parameters": {"p": {"high": "3/5"}}}})
    assert changed.wave1.parameters["p"] == Free(0.5, 0.01, 0.6)
    assert (
        changed.model_copy(update={"wave1": default.wave1}) == default
    )  # wave 2 shares the anchor


def test_text_from_the_command_line_gets_its_type():
    texts = {"wave2.fit_rising_fatality": "false", "wave1.end": "2020-06-01", "population": "8e7"}
    texts |= {"wave1.parameters.p": "0.4", "wave1.ranges.k": "[0, 3]", "wave1.ranges.p.1": "0.5"}
    params = load_params("germany", {key: parse_value(text) for key, text in texts.items()})
    assert params.wave2.fit_rising_fatality is False
    assert (params.wave1.end, params.population) == (datetime.date(2020, 6, 1), 8e7)
    assert params.wave1.parameters["p"] == 0.4
    assert (params.wave1.ranges["k"], params.wave1.ranges["p"]) == ((0, 3), (0, 0.5))


def test_another_country_does_not_inherit_germanys_population_or_measures():
    params = load_params("germany", {"country": "Chile"})
    assert (params.population, params.measures) == (None, [])
    assert load_params("germany", {"population": 19e6, "country": "Chile"}).population == 19e6


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("contry", "Chile", "'contry'. Did you mean 'country'"),
        ("germny.seed", 1, "Did you mean 'germany.seed'"),
        ("wave1.ned", "2020-06-01", "'ned'. Did you mean 'end'"),
        ("wave1.parameters.gama", 1, "'gama'. Did you mean 'gamma'"),
        ("wave1.parameters.p.hihg", 1, "'hihg'. Did you mean 'high'"),
        ("wave1.parameters.p.start", 2, r"wave1.parameters.p: the start 2 is outside"),
        ("wave1.parameters.k", "steep", "wave1.parameters.k: .*number.*'steep'"),
        ("wave1.end", "2020-01-01", "one after the other"),
        ("population", -5, "population: .*greater than 0"),
        ("sobol.base", 1000, "power of two"),
        ("measures.first", 1, "is a list"),
    ],
)
def test_a_mistake_is_named(key, value, message):
    with pytest.raises(EpilibError, match=message):
        load_params("germany", {key: value})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding):
    (tmp_path / "p.yaml").write_bytes("country: NO\r\nlabel: São\r\n".encode(encoding))
    assert read_yaml(tmp_path / "p.yaml") == {"country": "NO", "label": "São"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a: 1\na: 2", "line 2.*given twice"),
        (b"a:\n\tb: 1", "line 2"),
        (b"- 1", "key: value"),
        (b"a: S\xe3o", "UTF-8"),
    ],
)
def test_a_faulty_file_is_named(tmp_path, content, message):
    (tmp_path / "p.yaml").write_bytes(content)
    with pytest.raises(EpilibError, match=message):
        read_yaml(tmp_path / "p.yaml")


@pytest.mark.parametrize("study", STUDIES)
def test_resolved_params_load_again(study):
    params = load_params(study)
    assert load_params(study, {study: params.model_dump(mode="json")}) == params


@pytest.mark.parametrize("path", sorted(ROOT.glob("params/examples/*.yaml")), ids=lambda p: p.stem)
def test_each_example_names_another_country(path):
    [study] = overrides = read_yaml(path)
    assert load_params(study, overrides).country.lower() in path.stem


@pytest.mark.parametrize(
    ("fields", "value", "verdict"),
    [
        ({"published": "5.63", "tolerance": "0.01"}, 5.625, "reproduced"),
        ({"published": "5.63", "tolerance": "0.01"}, 5.641, "failed"),
        ({"published": "5.63", "tolerance": "0.01"}, np.nan, "failed"),
        ({"published": ["100", "10"], "tolerance": "2%"}, [101, 10.3], "failed"),
        ({"published": ["100", "10"], "tolerance": "2%"}, [101], "failed"),
        ({"published": "2021-02-10", "tolerance": "1"}, datetime.date(2021, 2, 11), "reproduced"),
        ({"published": "2021-02-10", "tolerance": "1"}, None, "failed"),
        ({"published": "true"}, False, "failed"),
        ({"published": "small", "at_most": "3"}, [1, 4], "failed"),
        ({"published": "small", "at_most": "3"}, [], "failed"),
        ({"published": "25", "expected": "23", "differs": "a slip"}, 23, "differs"),
        ({"published": "25", "expected": "23", "differs": "a slip"}, 24, "failed"),
        ({"published": "25", "expected": "23", "differs": "a slip"}, 25, "reproduced"),
    ],
)
def test_verdicts(fields, value, verdict):
    assert Claim(claim="", where="", basis="refit", **fields).row("p", value)["verdict"] == verdict


def test_a_claim_that_could_not_fail_is_refused():
    with pytest.raises(ValueError, match="text cannot be tested"):
        Claim(claim="", where="", basis="refit", published="a good fit")
