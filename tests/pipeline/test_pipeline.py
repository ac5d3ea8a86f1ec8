"""`epilib run` and `epilib init`, on a small workspace of their own."""

import errno
import io
import json
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress

import jupytext
import nbformat
import pandas as pd
import psutil
import pytest
from conftest import ROOT, posix_only

from epilib import cli
from epilib.params.catalogue import select
from epilib.params.reading import ReadOptions

STUDY = """\
# %% tags=["parameters"]
overrides = {}

# %%
from epilib.study import Study
from epilib.report.style import panels

study = Study("01_toy", overrides)
figure, axes = panels()
axes.plot([0, study.params.starts])
study.figure(figure, "fig01_line", "A line.")

# %% tags=["paper"]
study.check("starts", study.params.starts)
"""
CLAIMS = "01_toy: {starts: {claim: Starts, where: here, basis: derived, published: 4}}"


@pytest.fixture
def toy(tmp_path):
    shutil.copytree(ROOT / "params", tmp_path / "params")
    (tmp_path / "params/notebooks.yaml").write_text("01_toy: {folder: toy, params: [brazil]}")
    (tmp_path / "params/claims/toy.yaml").write_text(CLAIMS, "utf-8")
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "notebooks/01_toy.py").write_text(STUDY, "utf-8")
    (tmp_path / "notebooks/02_plain.py").write_text("# %%\nprint('hello')\n")
    return tmp_path


def snapshot(root):
    files = [*root.glob("figures/**/*.*"), *root.glob("notebooks/*.ipynb")]
    return {path: path.read_bytes() for path in files}


def test_a_default_run_publishes_and_only_such_a_run_does(toy, epilib):
    assert epilib("run").returncode == 0
    assert pd.read_csv(toy / "figures/ledger.csv").verdict.tolist() == ["reproduced"]
    assert "![A line.](toy/fig01_line.png)" in (toy / "figures/README.md").read_text("utf-8")
    before = snapshot(toy)
    assert not any(str(toy).encode() in content for content in before.values())

    twice = [epilib("run", "--only", number, wait=False) for number in ("1", "02")]
    assert [process.wait() for process in twice] == [0, 0]
    assert snapshot(toy) == before

    assert epilib("run", "-p", "starts", "9").returncode == 0
    assert snapshot(toy) == before
    assert pd.read_csv(toy / "results/custom/ledger.csv").verdict.tolist() == ["not checked"]
    manifest = json.loads((toy / "results/custom/manifest.json").read_text("utf-8"))
    assert manifest["notebooks"]["01_toy"]["parameters"]["starts"] == 9

    assert (
        epilib("run", "--only", "01", "-p", "country", "Chile", "--out", "abroad").returncode == 0
    )
    assert pd.read_csv(toy / "abroad/ledger.csv").empty
    assert "study.check" not in (toy / "abroad/notebooks/01_toy.ipynb").read_text("utf-8")

    (toy / "params/claims/toy.yaml").write_text(CLAIMS.replace("4", "5"), "utf-8")
    failed = epilib("run")
    assert (failed.returncode, snapshot(toy)) == (1, before)
    assert "Failed claim (toy): Starts: got 4; published 5" in failed.stderr


def test_a_failing_notebook_names_its_cell_and_is_kept(toy, epilib):
    (toy / "notebooks/02_plain.py").write_text("# %%\nprint('so far')\n\n# %%\nratio = 1 / 0\n")
    result = epilib("run", "--only", "02")
    assert result.returncode == 1
    assert "02_plain stopped at cell [2], `ratio = 1 / 0`: ZeroDivisionError" in result.stderr
    assert "so far\\n" in (toy / "results/failed/notebooks/02_plain.ipynb").read_text("utf-8")
    assert snapshot(toy) == {}


@posix_only
def test_an_interrupt_stops_the_kernel_and_publishes_nothing(toy, epilib):
    (toy / "notebooks/02_plain.py").write_text(
        "# %%\nimport time\nopen('up', 'w')\ntime.sleep(500)\n"
    )
    process = epilib("run", "--only", "02", wait=False)
    while not (toy / "up").exists() and process.poll() is None:
        time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate(timeout=100)[1]
    assert (process.returncode, snapshot(toy)) == (130, {})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-p", "strats", "3"], "Did you mean 'starts'"),
        (["-p", "brazil.sir.alhpa", "1"], "Did you mean 'alpha'"),
        (["--only", "01_tyo"], "Did you mean '01_toy'"),
        (["--params", "absent.yaml"], "Cannot read absent.yaml"),
        (["-p", "italy.seed", "1"], "No selected notebook reads params/italy.yaml"),
        (["--out", "figures"], "kept for default runs"),
        (["--out", "figures/mine"], "kept for default runs"),
        (["--out", "."], "notebooks/ is kept for default runs"),
        (["--out", "params/brazil.yaml"], "is a file"),
    ],
)
def test_a_mistake_is_refused_before_anything_runs(toy, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(toy)
    assert cli.main(["run", *arguments]) == 1
    assert message in capsys.readouterr().err
    assert not (toy / "results").exists()


def test_a_pair_out_of_step_stops_the_run_and_loses_no_edit(toy, monkeypatch, capsys):
    edited = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("print('my edit')")])
    nbformat.write(edited, toy / "notebooks/02_plain.ipynb")
    before = snapshot(toy)
    monkeypatch.chdir(toy)
    assert cli.main(["run"]) == 1
    assert "jupytext --to" in capsys.readouterr().err
    assert snapshot(toy) == before


def test_without_data_a_paper_runs_on_stand_ins_and_says_so(tmp_path, epilib):
    assert epilib("init", ".").returncode == 0
    result = epilib("run", "--only", "06")
    assert result.returncode == 0, result.stderr
    assert result.stdout.startswith("STAND-IN RUN")
    assert "countries-aggregated.csv (downloads are switched off)" in result.stdout.splitlines()[-1]
    assert not (tmp_path / "figures").exists()
    verdicts = pd.read_csv(tmp_path / "results/stand-in/ledger.csv", index_col="claim").verdict
    assert verdicts["The refit's growth rate γ − α"] == "not checked"
    assert verdicts["Equation 5 solves the SI equation"] == "reproduced"
    assert "From synthetic stand-in data" in (tmp_path / "results/stand-in/README.md").read_text(
        "utf-8"
    )


@pytest.mark.parametrize(
    "arguments", [["06", "--require-data"], ["12"], ["06", "-p", "country", "Italy"]]
)
def test_some_runs_never_get_a_stand_in(epilib, arguments):
    result = epilib("run", "--only", *arguments)
    assert result.returncode == 1
    assert "is not on this machine" in result.stderr


def test_init_copies_pairs_and_overwrites_nothing(tmp_path, capsys):
    folder = tmp_path / "my study"
    assert cli.main(["init", str(folder)]) == 0
    script, notebook = (
        jupytext.read(folder / f"notebooks/04_fit_germany.{x}") for x in ("py", "ipynb")
    )
    assert [cell.source for cell in script.cells] == [cell.source for cell in notebook.cells]
    (folder / "params/brazil.yaml").write_text("mine")
    assert cli.main(["init", str(folder)]) == 1
    assert (folder / "params/brazil.yaml").read_text("utf-8") == "mine"


def test_help_loads_nothing_heavy():
    probe = "import sys, epilib.cli; epilib.cli._parser(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", probe], text=True).split()
    assert not {"numpy", "pandas", "pydantic", "sympy"} & set(loaded)


def test_every_reading_option_has_a_flag():
    assert list(cli._READING) == list(ReadOptions.model_fields)


def test_an_edited_notebook_fails_its_claims_unless_it_is_run_as_ones_own(toy, epilib):
    edited = STUDY.replace('check("starts", study.params.starts)', 'check("starts", 7)')
    ledger = '\n# %% jupyter={"source_hidden": true} tags=["ledger"]\nassert study.is_papers_own\n'
    (toy / "notebooks/01_toy.py").write_text(edited + ledger, "utf-8")
    assert "add --edited" in epilib("run", "--only", "01").stderr
    failed = nbformat.read(toy / "results/failed/notebooks/01_toy.ipynb", 4)
    assert failed.cells[-1].metadata.jupyter.source_hidden

    assert epilib("run", "--only", "01", "--edited").returncode == 0
    assert pd.read_csv(toy / "results/custom/ledger.csv").verdict.tolist() == ["not checked"]
    assert snapshot(toy) == {}


def test_a_papers_name_picks_its_notebooks(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert [name[:2] for name in select(["Italy", "brazil", "0"])] == ["00", "05", "06", "11"]


@pytest.mark.parametrize(("kind", "opening"), [("pdf", b"%PDF"), ("svg", b"<?xml")])
def test_figures_are_saved_in_another_format_too(toy, monkeypatch, kind, opening):
    monkeypatch.chdir(toy)
    assert cli.main(["run", "--only", "toy", "--format", kind, "--out", "slides"]) == 0
    assert (toy / f"slides/toy/fig01_line.{kind}").read_bytes().startswith(opening)
    assert f"(toy/fig01_line.{kind})" in (toy / "slides/README.md").read_text("utf-8")


def test_links_lead_somewhere_in_a_copy_and_in_its_results(tmp_path, monkeypatch):
    assert cli.main(["init", str(tmp_path)]) == 0
    monkeypatch.chdir(tmp_path)
    page = "# %% [markdown]\n# [Terms](../docs/glossary.md#r0), [next](01_data.ipynb), [no](a.md)"
    (tmp_path / "notebooks/30_page.py").write_text(page)
    assert cli.main(["run", "--only", "30", "--out", "results/a b"]) == 0
    [cell] = nbformat.read(tmp_path / "results/a b/notebooks/30_page.ipynb", 4).cells
    assert cell.source == (
        "[Terms](../../../docs/glossary.md#r0), [next](../../../notebooks/01_data.ipynb), no"
    )
    for path in [*tmp_path.glob("docs/*.md"), *tmp_path.glob("notebooks/[01]*.py")]:
        for link in re.findall(r"\]\(([\w./-]+\.(?:md|ipynb|yaml|png))", path.read_text("utf-8")):
            assert (path.parent / link).exists() or "figures/README" in link, (path.name, link)


@pytest.mark.parametrize("command", [["run"], ["country", "--example"]])
def test_a_folder_that_cannot_be_written_is_found_first(toy, monkeypatch, capsys, command):
    def on_a_read_only_disk(dir):  # a mode would not do, since root ignores it
        if dir.name == "locked":
            raise OSError(errno.EROFS, "Read-only file system")
        return io.BytesIO()

    (toy / "locked").mkdir()
    monkeypatch.chdir(toy if command == ["run"] else ROOT)
    monkeypatch.setattr("tempfile.TemporaryFile", on_a_read_only_disk)
    monkeypatch.setattr("epilib.pipeline.execution.execute", None)
    assert cli.main([*command, "--out", str(toy / "locked/out")]) == 1
    assert "Read-only file system. Make it writable" in capsys.readouterr().err


@posix_only
@pytest.mark.parametrize("command", ["run --only 12", "run --only 06 12", "country Chile Peru"])
def test_nothing_outlives_a_command_that_is_killed(tmp_path, epilib, mirror, command):
    assert cli.main(["init", str(tmp_path)]) == 0
    (tmp_path / "notebooks/12_new_country.ipynb").unlink()
    waiting = f"# %%\nimport time\nopen({str(tmp_path / 'up')!r}, 'w')\ntime.sleep(500)\n"
    (tmp_path / "notebooks/12_new_country.py").write_text(waiting)
    process = epilib(*command.split(), "--jobs", "2", wait=False)
    while not (tmp_path / "up").exists() and process.poll() is None:
        time.sleep(0.05)
    children = psutil.Process(process.pid).children(recursive=True)
    process.kill()
    process.wait()
    for _ in range(600):
        if not (left := [child for child in children if is_alive(child)]):
            break
        time.sleep(0.1)
    for child in left:
        child.kill()
    assert children
    assert not left


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE


def test_a_notebook_leaves_nothing_behind_for_the_next(toy, epilib):
    cell = "import numpy as np\nprint(hasattr(np, 'left'), np.random.random())\nnp.left = 1\n"
    for name in "02_plain", "03_plain":
        (toy / f"notebooks/{name}.py").write_text(f"# %%\n{cell}")
    (toy / "numbers.py").write_text("raise ImportError('it must not hide the standard one')")
    process = subprocess.run(
        [sys.executable, "-P", "-m", "epilib", "run", "--only", "02", "03", "--jobs", "1"], cwd=toy
    )
    assert process.returncode == 0
    notebooks = [nbformat.read(path, 4) for path in toy.glob("notebooks/*_plain.ipynb")]
    first, second = (notebook.cells[0].outputs[0].text.split() for notebook in notebooks)
    assert first[0] == second[0] == "False"
    assert first[1] != second[1]


def test_slow_notebooks_start_first_and_are_listed_in_their_place(toy, epilib):
    (toy / "params/notebooks.yaml").write_text("04_slow: {slow: true}")
    (toy / "notebooks/01_toy.py").unlink()
    # The quick ones hold their cores until the slow one has started.
    waiting = (
        "import os, time\nfor _ in range(600):\n    time.sleep(0.1 * (not os.path.exists('up')))"
    )
    for name in "02_plain", "03_plain":
        (toy / f"notebooks/{name}.py").write_text(f"# %%\n{waiting}\nos.stat('up')\n")
    (toy / "notebooks/04_slow.py").write_text("# %%\nopen('up', 'w').close()\n")
    assert epilib("run", "--jobs", "2").returncode == 0
    manifest = json.loads((toy / "figures/manifest.json").read_text("utf-8"))
    assert list(manifest["notebooks"]) == ["02_plain", "03_plain", "04_slow"]


def test_a_notebook_shows_the_same_among_others_as_alone(toy, epilib):
    """Among others, its kernel is forked from a process that loaded these libraries earlier."""
    cells = [
        "import matplotlib.pyplot as plt\nimport pandas as pd\nplt.plot([1, 2]);",
        "pd.DataFrame([range(30)])",
        "print(hash('repeatable'), open('params/brazil.yaml').name)",
    ]
    (toy / "notebooks/02_plain.py").write_text("".join(f"# %%\n{cell}\n\n" for cell in cells))
    assert epilib("run", "--only", "02").returncode == 0
    alone = (toy / "notebooks/02_plain.ipynb").read_text("utf-8")
    assert "image/png" in alone
    assert epilib("run").returncode == 0
    assert (toy / "notebooks/02_plain.ipynb").read_text("utf-8") == alone


def test_a_kernel_that_dies_among_others_is_named(toy, epilib):
    (toy / "notebooks/02_plain.py").write_text("# %%\n1\n\n# %%\nimport os\nos._exit(1)\n")
    assert "The kernel of 02_plain died in cell [2]" in epilib("run").stderr
