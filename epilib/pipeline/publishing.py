"""Move a finished run into its folder, beside what earlier runs and the user put there."""

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock

from epilib import settings
from epilib.data.places import country_code, plain
from epilib.errors import EpilibError
from epilib.pipeline.links import notebook_at, relinked
from epilib.pipeline.records import SUMMARIES, Record, Records, earlier_records, place_of, summaries
from epilib.writing import folder_name, numbered, refuse_foreign, replace_all, require_writable

_FAILED_LIST = ".written.json"  # in a failed run's folder, which has no manifest


@dataclass(frozen=True)
class Destination:
    folder: Path
    in_place: bool = False  # executed notebooks go beside their scripts, not into the folder
    one_place: bool = False  # the folder holds one country's results, and others move out of it

    @classmethod
    def of(cls, out: Path | None, papers_own: bool, stand_ins: bool) -> "Destination":
        """Only the paper's own run on real data writes to figures/ and notebooks/."""
        root = settings.output_root()
        if out:
            _refuse_reserved(out, root)
            return cls(out)
        if stand_ins:
            return cls(root / "results" / "stand-in")
        if not papers_own:
            return cls(root / "results" / "custom", one_place=True)
        # Outside a workspace, the notebooks belong to an installed package.
        return cls(root / "figures", in_place=settings.workspace() == root)

    def notebook(self, name: str) -> Path:
        above = self.folder.parent if self.in_place else self.folder
        return above / "notebooks" / f"{name}.ipynb"

    def files_of(self, records: Records) -> set[Path]:
        """What these notebooks wrote into the folder. A manifest cannot claim a file outside it."""
        listed = (record.get(key, ()) for record in records.values() for key in ("items", "copies"))
        names = [Path(item) for items in listed for item in items]
        if not self.in_place:
            names += [Path("notebooks", f"{name}.ipynb") for name in records]
        return {self.folder / name for name in names if not (name.anchor or ".." in name.parts)}

    def check(self, records: Records) -> Records:
        """Refuse to overwrite what epilib did not write, and return the earlier records."""
        for folder in self.folder, *self.folder.parents:
            if folder.is_file():
                raise EpilibError(f"{folder} is a file. Name a folder with --out.")
        earlier = earlier_records(self.folder)
        overviews = {self.folder / name for name in SUMMARIES}
        ours = self.files_of(earlier) | overviews if earlier else set()
        refuse_foreign(self.files_of(records) | overviews, ours)
        redone = self.files_of({name: earlier.get(name, {}) for name in records})
        require_writable(
            path.parent for path in [*overviews, *redone, *map(self.notebook, records)]
        )
        return earlier


def publish(staged: Path, records: Records, to: Destination) -> dict[str, Path]:
    """Replace the outputs of these notebooks, and keep those of the others.

    Returns the folders to which other places' results were moved, by place."""
    with FileLock(settings.cache_folder("locks") / "publish.lock"):
        earlier = to.check(records)
        files: dict[Path, bytes] = {}
        moved, staying = {}, dict(earlier)
        for place, leaving in _displaced(earlier, records, to.one_place).items():
            named = (to.folder.parent if to.one_place else to.folder) / folder_name(place)
            moved[place] = next(folder for folder in numbered(named) if not folder.exists())
            for path, content in _contents(to.folder, to.files_of(leaving), moved[place]).items():
                was = to.folder / path.relative_to(moved[place])
                files[path] = relinked(content, was, path) if path.suffix == ".ipynb" else content
            files |= _summaries(leaving, Destination(moved[place]))
            staying = {name: record for name, record in staying.items() if name not in leaving}

        merged = dict(sorted((staying | records).items()))
        made = _contents(staged, staged.rglob("*"), to.folder)
        for name in records:
            executed = made.pop(Destination(to.folder).notebook(name))
            path = to.notebook(name)
            files[path] = executed if to.in_place else notebook_at(executed, path)
        files |= made
        stale = to.files_of(earlier) - to.files_of(merged)
        replace_all(files | _summaries(merged, to), remove=stale)
    return moved


def keep_failed(staged: Path, parent: Path) -> Path:
    """Put what a failed run made in failed/, in place of the last such run."""
    for folder in numbered(parent / "failed"):
        files = _contents(staged, staged.rglob("*"), folder)
        earlier = _listed_in(folder)
        if not folder.is_file() and all(path in earlier or not path.exists() for path in files):
            break
    files |= {path: notebook_at(files[path], path) for path in files if path.suffix == ".ipynb"}
    names = json.dumps([path.relative_to(folder).as_posix() for path in files])
    replace_all(files | {folder / _FAILED_LIST: names.encode()}, remove=earlier)
    return folder


def _listed_in(folder: Path) -> set[Path]:
    try:
        names = json.loads((folder / _FAILED_LIST).read_bytes())
        return {path for path in folder.rglob("*") if path.relative_to(folder).as_posix() in names}
    except (OSError, ValueError, TypeError):
        return set()


def _refuse_reserved(out: Path, root: Path) -> None:
    for name, kept in ("figures", root), ("notebooks", settings.workspace()):
        if (out / "notebooks").resolve().is_relative_to((kept / name).resolve()):
            raise EpilibError(
                f"{name}/ is kept for default runs on real data, and this run would write there. "
                "Choose another --out, such as results/mine."
            )


def _displaced(earlier: Records, records: Records, one_place: bool) -> dict[str, Records]:
    """Other places' results that this run would replace or, in a folder for one place, join."""
    coming = {_identity(record) for record in records.values()}
    travelling = any(map(_is_abroad, records.values()))
    spellings: dict[str, str] = {}
    displaced: dict[str, Records] = defaultdict(dict)
    for name, record in earlier.items():
        place = _identity(record)
        replaced = name in records and _identity(records[name]) != place
        # Runs of several papers, each on its own country, belong together.
        joined = one_place and place not in coming and (travelling or _is_abroad(record))
        if place and (replaced or joined):
            displaced[spellings.setdefault(place, place_of(record))][name] = record
    return displaced


def _identity(record: Record) -> str:
    place = place_of(record)
    return place and (country_code(place) or plain(place) or place)


def _is_abroad(record: Record) -> bool:
    """Release 0.1.0 did not record this, but it kept no claims for another country."""
    return record.get("abroad", bool(place_of(record)) and not record.get("claims"))


def _contents(source: Path, paths: Iterable[Path], folder: Path) -> dict[Path, bytes]:
    """Files that lie under `source`, by their paths under `folder`."""
    return {folder / p.relative_to(source): p.read_bytes() for p in sorted(paths) if p.is_file()}


def _summaries(records: Records, to: Destination) -> dict[Path, bytes]:
    link = "../notebooks" if to.in_place else "notebooks"
    return {to.folder / name: content for name, content in summaries(records, link).items()}
