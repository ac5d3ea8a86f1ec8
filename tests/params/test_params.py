"""Params files, overrides, typed values and the record of the papers' settings."""

import datetime
import subprocess

import pytest
from conftest import ROOT

from epilib import EpilibError
from epilib.params import Free, load_params
from epilib.params.files import parse_value, read_yaml
from epilib.params.loading import STUDIES, Draft, layered, shipped_params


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


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("params/examples/*_[0-9][0-9].yaml")), ids=lambda p: p.stem
)
def test_each_example_names_another_country(path):
    [study] = overrides = read_yaml(path)
    assert load_params(study, overrides).country.lower() in path.stem


@pytest.mark.parametrize("study", STUDIES)
def test_the_record_holds_the_committed_params(study, monkeypatch):
    """If this fails, run `python -m epilib.params` and commit what it writes."""
    edited = ["git", "diff", "--quiet", "HEAD", "--", f"params/{study}.yaml"]
    if subprocess.run(edited, cwd=ROOT, capture_output=True).returncode:
        pytest.skip("this params file has been edited since the last commit")
    monkeypatch.chdir(ROOT)
    assert Draft(study, {}).params == shipped_params(study)


LOCKDOWN = "Lock down on day 30, reopen on day 120"


@pytest.mark.parametrize(
    ("overrides", "chain"),
    [
        ({"chains": {LOCKDOWN: {0: 1, 45: 8, 150: 1}}}, {0: "1", 45: "8", 150: "1"}),
        ({f"ita.chains.{LOCKDOWN}": parse_value("{0: 1, 45: 8}")}, {0: "1", 45: "8"}),
        ({f"chains.{LOCKDOWN}.30": "4"}, {0: "1", 30: "4", 120: "1"}),
    ],
)
def test_a_table_is_replaced_whole_and_a_dotted_key_changes_one_entry(overrides, chain):
    chains = load_params("ita", overrides).chains
    assert chains[LOCKDOWN] == chain
    assert len(chains) == len(load_params("ita").chains)


def test_tables_by_age_in_layers():
    def symptomatic(*values):
        layers = [{f"disease.symptomatic{key}": value} for key, value in values]
        return load_params("ita", layered(layers, ["ita"])).disease.symptomatic

    assert symptomatic(("", {0: 0.3, 60: 0.9})) == {0: 0.3, 60: 0.9}
    assert symptomatic(("", "0.5"), (".70", "0.9")) == {0: 0.5, 70: 0.9}
    assert symptomatic(("", "0.5"), (".70", "0.9"), ("", {0: 0.1})) == {0: 0.1}


def test_a_later_country_drops_an_earlier_ones_population():
    peru = {"country": "Peru", "population": 33e6, "starts": 2}
    params = load_params("brazil", layered([peru, {"country": "Chile"}], ["brazil"]))
    assert (params.population, params.starts) == (None, 2)
    layers = [{"population": 19e6}, {"country": "Chile"}]
    assert load_params("brazil", layered(layers, ["brazil"])).population == 19e6


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("cohorts.steps", "5e4", 50_000),
        ("cohorts.steps", "50,000", 50_000),
        ("brazil.population", "1,000,000", 1e6),
        ("brazil.population", "1.000.000", 1e6),
        ("brazil.population", "170,000", 170_000),
        ("ita.r0_range", "2.5", (2.5, 2.5)),
        ("ita.r0_range", "[2.5, 2.5]", (2.5, 2.5)),
    ],
)
def test_values_as_people_type_them(key, text, value):
    study, name = key.split(".")
    assert getattr(load_params(study, {key: parse_value(text)}), name) == value


def test_a_name_may_hold_a_dot():
    overrides = {"chains": {"R 1.5": {0: "v1.2"}}, "chains.R 1.5.30": "8"}
    overrides |= {"scenarios.v1.2.label": "Mine"}
    params = load_params("ita", overrides)
    assert (params.chains["R 1.5"], params.scenarios["v1.2"].label) == (
        {0: "v1.2", 30: "8"},
        "Mine",
    )


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("ita.disease.symptomatic", "80", r"disease.symptomatic: .*write 0.8 for 80%"),
        ("ita.disease.fatality_percent", "200", "a percentage, from 0 to 100, not 200"),
        ("ita.scenarios.4.work", "30", r"scenarios.4.work: .*0.3 for 30%"),
        ("ita.r0_range", "[-1, 2]", "a reproduction number"),
        ("ita.spatial.r0", "-2", "a reproduction number"),
        ("ita.runs", "1e9", "from 1 to 10,000, not 1,000,000,000"),
        ("ita.days", "1000000000", "from 1 to 10,000"),
        ("ita.chains.mine", "{0:1,45:8}", "a space after each colon"),
        ("brazil.population", "170.000", "Write 170000"),
        ("brazil.population", "83.02", "no number of people"),
        ("brazil.forecast_days", "10000000", "from 1 to 10,000"),
        ("brazil.starts", "1e9", "from 1 to 1,000"),
        ("brazil.starts", "2.5", "a whole number"),
        ("brazil.start", "9999-12-31", "between the years"),
        ("brazil.data", "absent.csv", "there is no file absent.csv"),
    ],
)
def test_an_absurd_value_is_refused_in_the_users_terms(key, text, message):
    with pytest.raises(EpilibError, match=message):
        load_params(key.split(".")[0], {key: parse_value(text)})


def test_a_key_from_deeper_in_a_file_is_answered_with_its_full_name():
    with pytest.raises(EpilibError, match=r"full name: ita\.disease\.symptomatic\.$"):
        load_params("ita", {"symptomatic": 0.8})


@pytest.mark.parametrize(
    ("chains", "message"),
    [
        ({f"chain {k}": {0: 1} for k in range(20_000)}, "number of chains, from 0 to 100, not"),
        ({"long": dict.fromkeys(range(100_000), 1)}, "number of steps, from 0 to 1,000, not"),
    ],
)
def test_chains_have_a_limit(chains, message):
    with pytest.raises(EpilibError, match=message):
        load_params("ita", {"chains": chains})
    daily = load_params("ita", {"chains.daily": dict.fromkeys(range(730), 1)}).chains["daily"]
    assert len(daily) == 730


def test_the_parameters_in_an_earlier_manifest_still_load():
    assert load_params("new_country", {"new_country.prepared": None}) == load_params("new_country")
