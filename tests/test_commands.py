"""Every `epilib` command in the docs and in `--help`, run as it is printed.

They take minutes, so `make test` leaves them out, and `.ci/run` asks for them with `-m commands`.
The files that they name are made here, from synthetic epidemics.
"""

import re
import shlex
import shutil

import pandas as pd
import pytest
from conftest import ROOT
from distributed import LocalCluster
from test_repository import PAGES, blocks

from epilib import cli
from epilib.data.outbreaks import outbreak

pytestmark = pytest.mark.commands


def printed_commands():
    """The commands of each block, which may build on one another. None is run twice."""
    found = {
        f"{page.stem}-{number}": re.findall(r"(?m)^epilib (.*)", block)
        for page in PAGES
        for number, block in enumerate(blocks(page, "sh"), 1)
    }
    for name, examples in cli._EXAMPLES.items():
        found[f"help-{name}"] = [f"{name} {example}" for example in examples]
    seen = {("run",)}  # `make figures` is this one, and .ci/run checks what it makes
    for name, lines in found.items():
        commands = [tuple(shlex.split(line, comments=True)) for line in lines]
        if new := [command for command in commands if command not in seen]:
            yield pytest.param(new, id=name)
        seen.update(commands)


def synthetic_totals(first_day, generation_days=4.8, delay_days=10):
    r = pd.Series([1.35] * 60 + [0.9] * 60, pd.date_range(first_day, periods=120))
    daily = outbreak(r, generation_days, delay_days, seed=0, first_infections=20, fatality=0.03)
    return daily[["cases", "deaths"]].cumsum().reset_index()


def for_places(table, column, *names):
    return pd.concat(table.assign(**{column: name}) for name in names)


@pytest.fixture
def users_files(tmp_path):
    shutil.copytree(ROOT / "params/examples", tmp_path / "params/examples")
    town = synthetic_totals("2020-03-01")
    owid = town.rename(columns={"cases": "total_cases", "deaths": "total_deaths"})
    tables = {
        "cases.csv": town,
        "my_town.csv": town.assign(date=town.date.dt.strftime("%d/%m/%Y")),
        "ebola.csv": synthetic_totals("2014-03-01", 15, 12),
        "us-states.csv": for_places(town, "state", "Ohio", "Texas"),
        "owid-covid-data.csv": for_places(owid, "location", "Portugal", "Spain"),
    }
    for name, table in tables.items():
        table.to_csv(tmp_path / name, index=False)
    weeks = town.set_index("date").cases.resample("W-SAT").last().diff().dropna()
    hub = weeks.rename("observation").rename_axis("target_end_date").reset_index()
    for_places(hub, "location", "California", "US").to_csv(
        tmp_path / "target-hospital-admissions.csv", index=False
    )
    hub.assign(location="US", target="wk inc covid hosp").to_parquet(
        tmp_path / "time-series.parquet"
    )
    hub.assign(location="Belgium").to_csv(tmp_path / "latest-ILI_incidence.csv", index=False)
    town.to_excel(tmp_path / "cases.xlsx", index=False)


@pytest.fixture
def scheduler():
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster:
        yield cluster.scheduler_address


@pytest.mark.parametrize("commands", list(printed_commands()))
def test_a_printed_command_runs(commands, epilib, mirror, users_files, request):
    for number, command in enumerate(commands):
        arguments = list(command)
        if "all" in arguments:  # two countries stand for the two hundred
            arguments += ["--data", "owid-covid-data.csv", "--out", f"all-{number}"]
        if "--scheduler" in arguments:  # our own, on a port that is free
            arguments[arguments.index("--scheduler") + 1] = request.getfixturevalue("scheduler")
        result = epilib(*arguments)
        assert result.returncode == 0, f"epilib {shlex.join(command)}: {result.stderr}"
        assert result.stdout
