"""A caution about a file reaches the user of a report, and of a paper's notebook."""

import pandas as pd
import pytest

from epilib.cli import main
from epilib.study.study import Study


@pytest.fixture
def season(tmp_path):
    weeks = pd.date_range("2025-10-04", periods=12, freq="7D")
    table = pd.DataFrame({"date": weeks, "cases": [round(100 * 1.3**k) for k in range(12)]})
    table.to_csv(path := tmp_path / "season.csv", index=False)
    return str(path)


def test_on_the_command_line_and_above_the_findings(season, tmp_path, capsys):
    options = ["--data", season, "--population", "900000", "--out", str(tmp_path / "out")]
    assert main(["country", "Town", *options]) == 0
    assert "CAUTION for Town" in capsys.readouterr().err
    page = (tmp_path / "out/Town/report.html").read_text("utf-8")
    assert page.index("--counts daily") < page.index('<section class="findings">')


def test_among_a_studys_warnings(season):
    study = Study("06_sir_brazil", {"data": season, "population": 900_000})
    assert "`read.counts` daily" in " ".join(study._notice.warnings)
