"""Self-contained web pages: one country's report, and the index of many."""

import html
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pandas as pd
from markdown_it import MarkdownIt
from nbformat import NotebookNode

from epilib.country.params import takes_covid_values
from epilib.report.text import as_markdown, escape

SIGNATURE = "<footer>Made with epilib."  # by which a page is known to be ours
_markdown = MarkdownIt("commonmark", {"html": False}).enable("table")

_PAGE = """\
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
body {{ font: 1rem/1.55 system-ui, sans-serif; color: #222; background: white;
       max-width: 52rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere }}
h1 {{ line-height: 1.2 }}
h2 {{ margin-top: 2.2rem }}
li {{ margin: 0.4rem 0 }}
img {{ display: block; width: 42rem; max-width: 100%; margin: 1.2rem auto 0.3rem }}
.findings {{ background: #EEF5FA; border-left: 4px solid #0072B2; padding: 0.1rem 1rem }}
.caution {{ background: #FFF3D6; border-left: 4px solid #D55E00; padding: 0.7rem 1rem }}
.findings h2 {{ margin-top: 0.8rem }}
.findings ul {{ padding-left: 1.1rem }}
.table {{ overflow-x: auto }}
table {{ border-collapse: collapse; font-size: 0.9rem; overflow-wrap: normal }}
th, td {{ padding: 0.3rem 0.6rem; border-bottom: 1px solid #DDD; vertical-align: top }}
td[style*="right"] {{ white-space: nowrap }}
img + p {{ color: #444; font-size: 0.9rem }}
@media (max-width: 30rem) {{
  body {{ padding: 0.6rem }}
  th, td {{ padding: 0.3rem; font-size: 0.8rem }}
}}
footer {{ margin-top: 3rem; color: #555; font-size: 0.85rem }}
</style>
<h1>{title}</h1>
{body}
{signature} Reported counts depend on testing. This is no medical advice.</footer>
</html>
"""


def report(
    notebook: NotebookNode,
    record: Mapping[str, Any],
    more_files: Mapping[str, str] | None = None,
    cautions: Sequence[str] = (),
) -> str:
    """An executed notebook without its code or its preface, and with its findings first.

    `record` is what its Study kept. Its tables lie beside the page, as do `more_files`.
    `cautions` about the data stand above everything.
    """
    params = record["parameters"]
    disease = params.get("disease_name") or ("Reported cases" if params.get("data") else "COVID-19")
    files = {Path(item).name: text for item, text in record["items"].items() if ".csv" in item}
    files |= more_files or {}
    findings: list[str] = []
    body: list[str] = []
    for cell in notebook.cells[1:]:
        tags = cell.metadata.get("tags", ())
        if "covid" not in tags or takes_covid_values(params.get("disease_name")):
            parts = [_html(cell.source)] if cell.cell_type == "markdown" else _outputs(cell)
            (findings if "findings" in tags else body).extend(parts)
    links = [f"- [{escape(name)}]({quote(name)}): {content}" for name, content in files.items()]
    body.append(_html("\n".join(["## The numbers as files", *links])))
    sections = [f'<p class="caution"><b>Caution.</b> {html.escape(text)}</p>' for text in cautions]
    sections += ['<section class="findings">', *findings, "</section>", *body]
    return _page(f"{disease} in {record['headline']['place']}", "\n".join(sections))


def index(table: pd.DataFrame) -> str:
    """A row for each place: a link to its report with its headline numbers, or why it has none."""
    made, rest = table[table.folder != ""], table[table.reason != ""]
    parts = [f"{len(made)} of {len(table)} places have a report."]
    if len(made):
        numbers = made.drop(columns=["folder", "reason"]).rename(columns=_heading)
        lines = as_markdown(numbers).splitlines()
        for row, (place, folder) in enumerate(zip(made.place, made.folder, strict=True), 2):
            link = f"[{escape(place)}]({quote(folder)}/report.html)"
            lines[row] = lines[row].replace(escape(place), link, 1)
        parts += [
            "Rt is the number of people whom each infected person infects, and is blank where the "
            "last reports show no trend. A relative WIS below 1 means that past forecasts beat "
            'the guess "the same as last week".',
            "\n".join(lines),
        ]
    if len(rest):
        parts += ["## Where the last run made no report", as_markdown(rest[["place", "reason"]])]
    return _page("Reports by place", _html("\n\n".join(parts)))


def _page(title: str, body: str) -> str:
    return _PAGE.format(title=html.escape(title), body=body, signature=SIGNATURE)


def _heading(column: str) -> str:
    return "Rt" if column == "rt" else column.replace("_wis_", " WIS, ").replace("_", " ")


def _outputs(cell: NotebookNode) -> list[str]:
    parts = []
    for output in cell.outputs:
        data = output.get("data", {})
        if "image/png" in data:
            alt = html.escape(output.metadata.get("image/png", {}).get("alt", "Figure"))
            source = f"data:image/png;base64,{data['image/png'].strip()}"
            parts.append(f'<img alt="{alt}" src="{source}">')
        elif "text/markdown" in data:
            parts.append(_html(data["text/markdown"]))
    return parts


def _html(text: str) -> str:
    rendered = _markdown.render(text)
    return rendered.replace("<table>", '<div class="table"><table>').replace(
        "</table>", "</table></div>"
    )
