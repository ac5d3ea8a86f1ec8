"""Self-contained web pages: one country's report, and the index of many."""

import html
from urllib.parse import quote

import pandas as pd
from markdown_it import MarkdownIt
from nbformat import NotebookNode

from epilib.report.text import as_markdown, escape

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
img {{ display: block; max-width: 100%; margin: 1.2rem auto 0.3rem }}
.findings {{ background: #EEF5FA; border-left: 4px solid #0072B2; padding: 0.1rem 1rem }}
.findings h2 {{ margin-top: 0.8rem }}
.findings ul {{ padding-left: 1.1rem }}
.table {{ overflow-x: auto }}
table {{ border-collapse: collapse; font-size: 0.9rem; overflow-wrap: normal }}
th, td {{ padding: 0.3rem 0.6rem; border-bottom: 1px solid #DDD; vertical-align: top }}
td:not(:last-child) {{ white-space: nowrap }}
footer {{ margin-top: 3rem; color: #555; font-size: 0.85rem }}
</style>
<h1>{title}</h1>
{body}
<footer>Made with epilib. Reported counts depend on testing. This is no medical advice.</footer>
</html>
"""


def report(notebook: NotebookNode, place: str) -> str:
    """An executed notebook without its code or its preface, and with its findings first."""
    findings: list[str] = []
    body: list[str] = []
    for cell in notebook.cells[1:]:
        parts = [_html(cell.source)] if cell.cell_type == "markdown" else _outputs(cell)
        (findings if "findings" in cell.metadata.get("tags", ()) else body).extend(parts)
    sections = ['<section class="findings">', *findings, "</section>", *body]
    return _PAGE.format(title=f"COVID-19 in {html.escape(place)}", body="\n".join(sections))


def index(table: pd.DataFrame) -> str:
    """A row for each place: a link to its report with its headline numbers, or why it has none."""
    made, rest = table[table.reason == ""], table[table.reason != ""]
    parts = [f"{len(made)} of {len(table)} places have a report."]
    if len(made):
        numbers = made.drop(columns=["folder", "reason"]).rename(columns=_heading)
        lines = as_markdown(numbers).splitlines()
        for row, (place, folder) in enumerate(zip(made.place, made.folder, strict=True), 2):
            link = f"[{escape(place)}]({quote(folder)}/report.html)"
            lines[row] = lines[row].replace(escape(place), link, 1)
        parts += [
            "A relative WIS below 1 means that past forecasts beat the baseline.",
            "\n".join(lines),
        ]
    if len(rest):
        parts += ["## Without a report", as_markdown(rest[["place", "reason"]])]
    return _PAGE.format(title="COVID-19 by country", body=_html("\n\n".join(parts)))


def _heading(column: str) -> str:
    return "Rt" if column == "rt" else column.replace("_wis_", " WIS, ").replace("_", " ")


def _outputs(cell: NotebookNode) -> list[str]:
    shown: list[dict[str, str]] = [output.data for output in cell.outputs if "data" in output]
    parts = []
    for data, following in zip(shown, [*shown[1:], {}], strict=False):
        if "image/png" in data:
            caption = html.escape(following.get("text/markdown", "Figure"))
            parts.append(
                f'<img alt="{caption}" src="data:image/png;base64,{data["image/png"].strip()}">'
            )
        elif "text/markdown" in data:
            parts.append(_html(data["text/markdown"]))
    return parts


def _html(text: str) -> str:
    rendered = _markdown.render(text)
    return rendered.replace("<table>", '<div class="table"><table>').replace(
        "</table>", "</table></div>"
    )
