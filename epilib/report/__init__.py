"""What a notebook shows and keeps: figures, tables, equations and checked claims."""

from epilib.report.charts import fit_panels, sobol_bars, sobol_wheel
from epilib.report.diagram import diagram
from epilib.report.study import Study
from epilib.report.style import (
    COLOURS,
    PALETTE,
    REPLAY,
    band,
    curve,
    legend_above,
    panels,
    picture,
    points,
)
from epilib.report.text import day_of, escape, glossary, latex, say, short, show, typeset

__all__ = [
    "COLOURS",
    "PALETTE",
    "REPLAY",
    "Study",
    "band",
    "curve",
    "day_of",
    "diagram",
    "escape",
    "fit_panels",
    "glossary",
    "latex",
    "legend_above",
    "panels",
    "picture",
    "points",
    "say",
    "short",
    "show",
    "sobol_bars",
    "sobol_wheel",
    "typeset",
]
