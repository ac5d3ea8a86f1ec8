"""The project's own rules: its layers, its committed notebooks and the examples in its docs."""

import ast
import re
import shlex
import tomllib

import jupytext
import nbformat
import pandas as pd
import pytest
from conftest import ROOT

from epilib import cli
from epilib.params import load_params
from epilib.params.files import parse_yaml, read_yaml
from epilib.pipeline import notebooks
from epilib.study import ledger

LAYERS = [
    "errors",
    "run_state",
    "settings",
    "writing",
    "engine",
    "models",
    "params",
    "data",
    "inference",
    "report",
    "fitter",
    "study",
    "papers",
    "country",
    "pipeline",
    "cli",
    "compat",
]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8"))


def test_imports_run_one_way():
    for path in set(ROOT.glob("epilib/**/*.py")) - set(ROOT.glob("epilib/__*.py")):
        own = LAYERS.index(path.relative_to(ROOT).parts[1].removesuffix(".py"))
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("epilib"):
                layer = f"{node.module}.{node.names[0].name}".split(".")[1]
                assert LAYERS.index(layer) <= own, f"{path.name} imports {node.module}"


@pytest.mark.parametrize("script", sorted(ROOT.glob("notebooks/*.py")), ids=lambda path: path.stem)
def test_a_committed_notebook_is_in_step_executed_and_free_of_warnings(script):
    notebooks.read(script)
    paired = nbformat.read(script.with_suffix(".ipynb"), 4)
    paired.metadata = {"jupytext": {"notebook_metadata_filter": "-all"}}
    assert jupytext.writes(paired, "py:percent") == script.read_text("utf-8")  # as JupyterLab asks
    cells = [cell for cell in paired.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert {output.output_type for cell in cells for output in cell.outputs} == {"display_data"}


@pytest.mark.parametrize("page", ["README.md", "docs/errata.md", "figures/README.md"])
def test_a_page_gives_the_ledgers_own_tally(page):
    words = " ".join((ROOT / page).read_text("utf-8").split())
    assert ledger.tally(pd.read_csv(ROOT / "figures/ledger.csv")) in words


def test_the_citation_file_agrees_with_the_references():
    listed = " ".join((ROOT / "docs/references.md").read_text("utf-8").split())
    papers = read_yaml(ROOT / "CITATION.cff")["references"]
    assert len(papers) == 5
    for paper in papers:
        authors = [author.get("family-names") or author["name"] for author in paper["authors"]]
        for part in [paper["title"], *authors, paper.get("url", ""), paper.get("doi", "")]:
            assert part in listed


@pytest.mark.parametrize("script", sorted(ROOT.glob("notebooks/*.py")), ids=lambda path: path.stem)
def test_a_notebooks_links_to_our_own_files_lead_somewhere(script):
    for link in re.findall(
        r"\]\((?!http)([\w./-]+\.(?:md|ipynb|yaml|py))[)#]", script.read_text("utf-8")
    ):
        assert (script.parent / link).exists(), link


def test_the_lock_file_holds_versions_and_no_address():
    for line in (ROOT / "requirements.lock").read_text("utf-8").splitlines():
        assert re.fullmatch(r"[\w.-]+==[\w.]+( ; [^/]*)?", line)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.stem)
def test_python_examples_run(page, request):
    code = "\n".join(blocks(page, "python"))
    if "load_series" in code or 'analyse("' in code:
        request.getfixturevalue("mirror")
    exec(compile(code, page.name, "exec"), {})


@every_page
def test_commands_overrides_and_links_are_valid(page, monkeypatch):
    """test_commands.py runs the commands too, which takes far longer."""
    monkeypatch.chdir(ROOT)
    for line in re.findall(r"(?m)^epilib (.*)", "".join(blocks(page, "sh"))):
        cli._parser().parse_args(shlex.split(line, comments=True))
    for text in blocks(page, "yaml"):
        [study] = overrides = parse_yaml(text, page)
        assert load_params(study, overrides) != load_params(study)
    for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / link).exists(), link


def test_the_conda_environment_names_what_we_are_built_on_as_pyproject_does():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    declared = {*project["dependencies"], *project["optional-dependencies"]["lab"]}
    lines = read_yaml(ROOT / "environment.yml")["dependencies"][-1]["pip"]
    named = {line for line in lines if not line.startswith("--")}
    assert named <= declared
    built_on = "jupyter papermill numpy scipy lmfit salib matplotlib pandas jupytext"
    assert {line.split(">=")[0] for line in named} == set(built_on.split())
