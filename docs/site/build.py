"""`make site`: the committed notebooks, figures and manual as a book. Nothing is run."""

import re
import shutil
import sys
import tempfile
from collections.abc import Iterable
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import reference
from sphinx.cmd.build import build_main

ROOT = Path(__file__).resolve().parents[2]
SITE = ROOT / "results" / "site"
PAPERS = {
    "germany": "Germany, by Araujo",
    "italy": "Italy, by Grundmann and Michels",
    "brazil": "Brazil, by Pereira",
    "ita": "Brazil by age and region, by the ITA task force",
    "cohorts": "Two cohorts in Germany, by Bahri",
    "country": "A report on one country",
    "checks": "Checks against the outside world",
}


def gather(source: Path) -> None:
    """Lay the pages out as they are in the repository, so that their links hold."""
    for folder in "figures", "params":
        shutil.copytree(ROOT / folder, source / folder)
    for file in "CITATION.cff", "LICENSE":
        shutil.copy(ROOT / file, source)
    notebooks = sorted(ROOT.glob("notebooks/[0-9]*.ipynb"))
    pages = {f"notebooks/{path.name}": folded(path) for path in notebooks}
    pages |= {f"docs/{path.name}": path.read_text("utf-8") for path in ROOT.glob("docs/*.md")}
    pages |= {f"reference/{name}.md": text for name, text in reference.pages().items()}
    pages |= gallery((ROOT / "figures/README.md").read_text("utf-8"))
    readme = (ROOT / "README.md").read_text("utf-8")
    manual = re.findall(r"\]\((docs/[\w-]+)\.md\)", readme[readme.index("\n## Docs") :])
    pages["index.md"] = "\n".join(
        [
            readme,
            contents("Notebooks", (f"notebooks/{path.stem}" for path in notebooks)),
            contents("Results", ["figures/README", "figures/ledger", "docs/errata"]),
            contents("Manual", (page for page in dict.fromkeys(manual) if page != "docs/errata")),
            contents("Python", ["reference/index"]),
        ]
    )
    for name, text in pages.items():
        (source / name).parent.mkdir(exist_ok=True)
        text = text.replace("README.md#ledger", "ledger.md").replace("../README.md", "../index.md")
        (source / name).write_text(text, "utf-8")


def contents(caption: str, pages: Iterable[str]) -> str:
    return "\n".join(["```{toctree}", f":caption: {caption}", ":hidden:", *pages, "```\n"])


def folded(path: Path) -> str:
    """Fold what JupyterLab shows folded, the settings and imports, and cells that only show."""
    notebook = nbformat.read(path, as_version=4)
    title = notebook.cells[0]
    title.source = title.source.replace("# ", f"# {path.name[:2]}. ", 1)
    for cell in notebook.cells:
        tags = cell.metadata.setdefault("tags", [])
        if cell.cell_type == "code" and is_plumbing(cell):
            tags.append("hide-input")
        elif cell.cell_type == "markdown":  # unlike Jupyter's, MyST's anchors have no capitals
            cell.source = re.sub(r"\]\(#[\w-]+\)", lambda link: link[0].lower(), cell.source)
    return nbformat.writes(notebook)


def is_plumbing(cell: nbformat.NotebookNode) -> bool:
    if cell.metadata.get("jupyter", {}).get("source_hidden") or "parameters" in cell.metadata.tags:
        return True
    statements = re.findall(r"(?m)^[^\s)\]}#].*", cell.source)
    only_shows = all(re.match(r"(study|charts)\.|(say|show|picture|draw)\(", s) for s in statements)
    return only_shows or "= Study(" in cell.source


def gallery(text: str) -> dict[str, str]:
    """The gallery as a page for each paper, and the ledger as a page of its own."""
    text = re.sub(r"\[(\w+\.html)\]\(([^)]+)\)", r'<a href="\2">\1</a>', text)  # to open, not save
    figures, ledger = text.split("\n## Ledger\n")
    opening, *sections = figures.split("\n## ")
    pages: dict[str, str] = {}
    for section in sections:
        folder = re.findall(r"\]\(([\w-]+)/", section)[0]
        pages.setdefault(folder, f"# {PAPERS.get(folder, folder.capitalize())}\n")
        pages[folder] += f"\n## {section}"
    opening = "# Gallery\n" + opening.partition("\n")[2].replace("(#ledger)", "(ledger.md)")
    index = "\n".join([opening, "```{toctree}", ":maxdepth: 1", *pages, "```"])
    pages |= {"README": index, "ledger": "# Ledger\n" + ledger.replace("\n### ", "\n## ")}
    return {f"figures/{name}.md": page for name, page in pages.items()}


class Page(HTMLParser):
    """A built page's anchors, its links, and the files that it loads."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors: set[str | None] = {""}
        self.links: list[str] = []
        self.loads: list[str] = []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag: str, attributes: list[tuple[str, str | None]]) -> None:
        found = dict(attributes)
        self.anchors.add(found.get("id"))
        if address := found.get("href") or found.get("src"):
            (self.links if tag == "a" else self.loads).append(address)


def faults(site: Path) -> Iterable[str]:
    """Each link that leads nowhere, and each file that a page would need a network for."""
    built = [path for path in site.rglob("*.html") if "_static" not in path.parts]
    pages = {path.resolve(): Page(path) for path in built}
    for path, page in pages.items():
        for address in page.links + page.loads:
            parts = urlsplit(address)
            if parts.netloc and address in page.loads:
                yield f"{path.name} loads {address}"
            elif not parts.scheme:
                target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
                anchors = pages[target].anchors if target in pages else {parts.fragment}
                if not target.is_file() or unquote(parts.fragment) not in anchors:
                    yield f"{path.name} has a broken link to {address}"


def main() -> None:
    shutil.rmtree(SITE, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        source, built = Path(scratch, "source"), Path(scratch, "html")
        gather(source)
        options = ["--quiet", "--fail-on-warning", "--conf-dir", str(Path(__file__).parent)]
        options += ["--doctree-dir", f"{scratch}/trees"]
        failed = build_main([*options, str(source), str(built)])
        shutil.copytree(built, SITE)
    shutil.copytree(ROOT / "figures/country", SITE / "figures/country")  # a report, with its files
    if (found := list(faults(SITE))) or failed:
        sys.exit("\n".join(found) or "Sphinx gave warnings.")
    print(f"Open {SITE / 'index.html'}")


if __name__ == "__main__":
    main()
