"""Keep the relative links of a notebook or a page working in a copy that lies elsewhere."""

import os
import re
from collections.abc import Collection
from pathlib import Path
from urllib.parse import quote, unquote

from epilib import settings

# The extension tells a link from code such as `shapes[name](days)`.
_LINK = re.compile(r"\[([^][]*)\]\(([\w./%-]+\.(?:md|ipynb|yaml|cff|png|csv))(#[\w-]*)?\)")


def notebook_at(executed: bytes, path: Path) -> bytes:
    """A notebook of the workspace, as it is to be saved in a folder of results."""
    return relinked(executed, settings.workspace() / "notebooks" / path.name, path)


def relinked(content: bytes, source: Path, copy: Path) -> bytes:
    """Each link leads from the copy to what it led to from the source, or becomes plain text."""

    def mended(link: re.Match[str]) -> str:
        target, here = (source.parent / unquote(link[2])).resolve(), copy.resolve().parent
        if not target.exists() or target.anchor != here.anchor:
            return link[1]
        address = quote(Path(os.path.relpath(target, here)).as_posix())
        return f"[{link[1]}]({address}{link[3] or ''})"

    return _LINK.sub(mended, content.decode()).encode()


def linked_only_to(files: Collection[Path], content: bytes, page: Path) -> bytes:
    """The page, with each link to any other file as plain text."""
    known = {path.resolve() for path in files}

    def kept(link: re.Match[str]) -> str:
        return link[0] if (page.parent / link[2]).resolve() in known else link[1]

    return _LINK.sub(kept, content.decode()).encode()
