"""One small epidemic, and the means to write it down as publishers do, or to damage the file."""

import io
import zipfile
from datetime import date, timedelta
from itertools import accumulate

from hypothesis import strategies as st

from epilib.data.series import ReadOptions, load_series

NEW = [200, 260, 230, 340, 310, 420, 380, 470, 440, 520, 450, 490, 410, 430, 360, 390]
DEAD = [2, 4, 2, 6, 4, 8, 6, 10, 8, 12, 8, 10, 6, 8, 4, 6]
SUNDAY = date(2020, 11, 22)  # sixteen weeks from here pass through a week 53


def rows(step=1, new=NEW, dead=DEAD):
    """For each report: d is the date, c and x the totals, n and m the new cases and deaths."""
    days = [SUNDAY + timedelta(step * at) for at in range(len(new))]
    reports = zip(days, accumulate(new), accumulate(dead), new, dead, strict=True)
    return [dict(zip("dcxnm", report, strict=True)) for report in reports]


def written(heading, row, step=1, new=NEW, dead=DEAD):
    """A file, from a function that gives the text of one report."""
    return "\n".join([heading, *(row(**report) for report in rows(step, new, dead)), ""])


def totals(series, step=1):
    """The totals on the days of the reports. The series must begin and end with those."""
    assert series.counts.index[0].date() == SUNDAY
    return series.counts.iloc[::step].filter(["cases", "deaths"]).to_dict("list")


def expected(deaths=True, new=NEW, dead=DEAD):
    return {"cases": list(accumulate(new))} | ({"deaths": list(accumulate(dead))} if deaths else {})


def load(folder, content, country=None, name="mine.csv", **options):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return load_series(folder / name, country, ReadOptions(**options))


def told(series):
    return " ".join(map(str, series.notes))


def as_ods(table):
    """The least that makes an OpenDocument spreadsheet of these rows."""

    def cell(value):
        if isinstance(value, date):
            return f'office:value-type="date" office:date-value="{value}"/>'
        if isinstance(value, int):
            return f'office:value-type="float" office:value="{value}"/>'
        if value.startswith("="):
            return f'table:formula="of:{value}"/>'
        return f'office:value-type="string"><text:p>{value}</text:p></table:table-cell>'

    lines = ("".join(f"<table:table-cell {cell(value)}" for value in row) for row in table)
    body = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Sheet">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>",
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(zipfile.ZipInfo(name), text)
    return content.getvalue()


@st.composite
def damaged(draw, content):
    """These bytes with a few stretches cut out, repeated or overwritten."""
    scraps = [b"", b",", b"\n", b'"', b"\0", b"\xff", b"-", b"0", b"NA", b"Total", b"1e9", b" "]
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(content)))
        end = start + draw(st.sampled_from([0, 1, 2, 5, 12, 40, 10_000]))
        scrap = draw(st.sampled_from([*scraps, content[start:end] * 2]))
        content = content[:start] + scrap + content[end:]
    return content
