"""Sphinx's settings for the book. build.py gathers the pages that they apply to."""

import re
from typing import Any

project = "epilib"
author = "The epilib developers"
copyright = "The epilib developers, under the MIT licence"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx-mathjax-offline"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"
nb_render_markdown_format = "myst"  # our tables and equations are Markdown outputs
nb_code_prompt_show = "Show the code"
nb_code_prompt_hide = "Hide the code"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_preserve_defaults = True
autodoc_docstring_signature = False
add_module_names = False  # the heading above names the module
default_role = "literal"

html_theme = "sphinx_book_theme"
html_title = "epilib"
html_copy_source = False
html_static_path = ["style.css"]
html_css_files = ["style.css"]
html_theme_options = {
    "home_page_in_toc": True,
    "navbar_persistent": [],  # the side bar has the search already
    "use_download_button": False,
    "use_fullscreen_button": False,
}


def as_plain_text(
    app: Any, what: str, name: str, thing: Any, options: Any, lines: list[str]
) -> None:
    """A docstring's asterisks, as in [*batch, day], are no emphasis, and its quotes are code."""
    if what == "class" and lines and lines[0].startswith(f"{thing.__name__}("):
        lines.clear()  # a dataclass without a docstring is given its signature as one
    lines[:] = [re.sub(r'(`[^`]*`)|[*"\\]', lambda m: m[1] or f"\\{m[0]}", line) for line in lines]


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", as_plain_text)
