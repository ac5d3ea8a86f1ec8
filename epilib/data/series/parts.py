"""Decides which rows of a date may be added up: only those that are parts of one whole."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from epilib.data.age_bands import Band, follows, read_band
from epilib.data.places import country_code, enclosing, is_one_among, plain
from epilib.data.series.choosing import EVERY, names_a_country
from epilib.data.series.keys import Key, Kind, proper_names
from epilib.data.series.notes import Note, listed, where_option
from epilib.data.series.vocabulary import is_of_which, is_subtotal, is_whole, known
from epilib.errors import EpilibError

USUALLY = 0.9  # of the dates
BLANKS = ("", "NA")


@dataclass
class Splitter:
    """Narrows rows down until no person is in two of them."""

    cells: pd.DataFrame
    counts: pd.DataFrame  # of one measure, by line: date and count
    keys: list[Key]
    asked: frozenset[int]
    notes: list[Note]

    def parts(self) -> pd.Series:
        """For each line that counts, the name of its part."""
        for key in self.keys:
            if key.kind == Kind.LEVEL and self._varies(key):
                self._keep_widest_level(key)
        # Totals that say so go first, as they would upset the sums that reveal the others.
        for key, above in self._splitting():
            self._drop_by_label(key, above)
        for key in self.keys:
            if key.is_place or key.says(known.codes):
                self._drop_nested(key)
        for key, above in reversed(list(self._splitting())):
            if key.kind == Kind.AGE:
                self._drop_overlapping_ages(key)
            if self._adds(key) and self._varies(key):
                self._drop_by_sum(key, above)
        added = [key for key, _ in self._splitting() if self._adds(key)]
        if not added:
            return pd.Series("", self.cells.index)
        names = self.cells[added[0].at].str.cat(self.cells[[key.at for key in added[1:]]], ", ")
        by = " and ".join(f"{key.heading!r} ({self._values(key, 4)})" for key in added)
        found = f"The counts come in {names.nunique():,} parts, by {by}."
        self.notes.append(Note(found, "They were added up."))
        return names

    def clash(self, parts: pd.Series) -> tuple[float, EpilibError] | None:
        """If rows of one date and part differ, how often they do, and the error that says why."""
        rows = self._rows().assign(part=parts)
        repeats = rows[rows.duplicated(["date", "part"], keep=False)]
        differing = repeats[repeats.groupby(["date", "part"])["count"].transform("nunique") > 1]
        if differing.empty:
            return None
        groups = differing.groupby(["date", "part"]).ngroups
        share = groups / rows.groupby(["date", "part"]).ngroups
        for key in self.keys:
            labelled = differing.assign(label=self.cells[key.at])
            if labelled.groupby(["date", "part", "label"]).ngroups >= 1.5 * groups:
                # A revision of a total is close to it, and is made on the odd day only.
                counts = differing.groupby(["date", "part"])["count"]
                is_rival = (counts.max() > 2 * counts.min()).all()
                is_rival |= key.kind == Kind.VERSION and groups > 2
                share = 1 if is_rival else share
                # A column with more numbers than a date has rows holds counts, and not labels.
                if key.kind != Kind.NUMBER or self._has_few_values(key):
                    return share, self.question(key, "tells its rows apart")
        first = differing.iloc[0]
        same = (differing["date"] == first["date"]) & (differing["part"] == first["part"])
        lines, place = differing.index[same], first["part"] and f" for {first['part']}"
        return share, EpilibError(
            f"Lines {lines[0]} and {lines[-1]} repeat the date {first['date']:%Y-%m-%d}{place} "
            "with different counts, and no label tells them apart. Keep one row for each date."
        )

    def _has_few_values(self, key: Key) -> bool:
        return self.cells[key.at].nunique() <= self._rows()["date"].value_counts().max()

    def question(self, key: Key, why: str, value: str | None = None) -> EpilibError:
        value = self.cells[key.at].mode()[0] if value is None else value
        message = (
            f"A date has several rows, and the column {key.heading!r} {why}: {self._values(key)}. "
            f"Choose with {where_option(key.heading, value)}, or another value."
        )
        if key.kind != Kind.VERSION:
            every = where_option(key.heading, EVERY)
            message += f" Only if nobody is counted under two of them, add them with {every}."
        return EpilibError(message)

    def _adds(self, key: Key) -> bool:
        return key.is_part or key.at in self.asked

    def _varies(self, key: Key) -> bool:
        return self.cells[key.at].nunique() > 1

    def _values(self, key: Key, most: int = 12) -> str:
        return listed(sorted(self.cells[key.at].unique()), most)

    def _rows(self) -> pd.DataFrame:
        return self.counts[self.counts.index.isin(self.cells.index)]

    def _by_date(self, lines: pd.Series) -> pd.Series:
        rows = self.counts[self.counts.index.isin(lines.index[lines])]
        return rows.groupby("date")["count"].sum()

    def _sizes(self, key: Key) -> pd.Series:
        rows = self._rows().assign(label=self.cells[key.at])
        return rows.groupby("label")["count"].sum().sort_values(ascending=False)

    def _splitting(self) -> Iterator[tuple[Key, pd.Series]]:
        """Each key that tells rows apart, with the group of each line under the keys before it."""
        groups = pd.Series(0, self.cells.index)
        for key in filter(self._varies, self.keys):
            above = groups.loc[self.cells.index]
            finer = above.groupby([above, self.cells[key.at]]).ngroup()
            if key.is_certain:
                splits = finer.nunique() > above.nunique()
            else:
                rows = self._rows().assign(above=above, finer=finer)
                repeated, still = (rows.duplicated(["date", by]) for by in ("above", "finer"))
                splits = (repeated & ~still).any()
            if splits:
                yield key, above
                groups = finer if self._adds(key) else groups

    def _ratios(self, total: pd.Series, above: pd.Series) -> pd.Series:
        """On each busy date, the counts of these lines over those of the others in their groups."""
        rest = total.groupby(above).transform("any") & ~total
        own, others = self._by_date(total).align(self._by_date(rest), join="inner")
        return (own / others)[others >= max(1, others.median() / 2)]

    def _keep_total(self, key: Key, total: pd.Series, above: pd.Series) -> None:
        """Use these lines in place of the others in their groups, unless they are seldom there."""
        rest = total.groupby(above).transform("any") & ~total
        if not rest.any():
            return
        if len(self._by_date(total)) < len(self._by_date(rest)) / 2:
            self._leave_out(key, total)
            return
        names, others = (sorted(self.cells[key.at][lines].unique()) for lines in (total, rest))
        found = f"The rows with {listed(names, 2)} under {key.heading!r} cover the others"
        self.notes.append(Note(f"{found} ({listed(others, 4)}).", "Only they count."))
        self.cells = self.cells[~rest]

    def _leave_out(self, key: Key, lines: pd.Series) -> None:
        names = listed(sorted(self.cells[key.at][lines].unique()), 4)
        found = f"The rows with {names} under {key.heading!r} overlap the others."
        self.notes.append(Note(found, "They were left out."))
        self.cells = self.cells[~lines]

    def _keep_widest_level(self, key: Key) -> None:
        """Nations, regions and towns each add up to about the same, and the fewest rows win."""
        lines, sizes = self.cells[key.at].value_counts(), self._sizes(key)
        if key.at in self.asked or len(sizes) < 2:
            return
        level = lines[sizes.index].idxmin() if lines.nunique() > 1 else sizes.index[0]
        widest = self.cells[key.at] == level
        everyone = pd.Series(0, self.cells.index)
        rows = self._rows()
        is_one_place = rows["date"][widest.reindex(rows.index)].is_unique
        for other in sizes.index.drop(level):
            pair = widest | (self.cells[key.at] == other)
            ratio = self._ratios(widest[pair], everyone[pair]).median()
            if not (0.9 <= ratio <= (math.inf if is_one_place else 1.25)):
                raise self.question(key, "gives them different levels", level)
        self._keep_total(key, widest, everyone)

    def _drop_by_label(self, key: Key, above: pd.Series) -> None:
        if inner := list(filter(is_of_which, self.cells[key.at].unique())):
            self._leave_out(key, self.cells[key.at].isin(inner))
        labels = self.cells[key.at]
        names = list(labels.unique())
        wholes = [name for name in names if is_whole(name) or read_band(name) == (0, math.inf)]
        subtotals = [name for name in names if is_subtotal(name) and name not in wholes]
        named = sorted(set(names) - set(BLANKS))
        if key.kind == Kind.REGION and len(named) < len(names) and _are_territories(named):
            found = f"Territories are listed apart: {listed(named, 4)}."
            self.notes.append(Note(found, "Only the mainland is counted."))
            self.cells = self.cells[labels.isin(BLANKS)]
        elif wholes:
            whole = self._sizes(key).reindex(wholes).fillna(0).idxmax()
            self._keep_total(key, labels == whole, above)
        if self._adds(key) and subtotals and len(self.cells) == len(labels):
            total = labels.isin(subtotals)
            if self._ratios(total, above).median() >= 0.95 and len(subtotals) == 1:
                self._keep_total(key, total, above)
            elif not total.all():
                self._leave_out(key, total)

    def _drop_nested(self, key: Key) -> None:
        """One column may hold regions and their provinces, known by their names or their codes."""
        if not self._varies(key):
            return
        labels = self.cells[key.at]
        names = set(labels.unique()) - {""}
        outer = enclosing(names)
        for wider in (other for other in self.keys if other.is_place and other.kind < key.kind):
            lies_in = self.cells[wider.at].groupby(labels).first().to_dict()
            outer = {a: b for a, b in outer.items() if lies_in[b] in (lies_in[a], *BLANKS)}
        if key.says(known.codes) or all(" " not in name and name.isupper() for name in names):
            outer |= {n: n[:end] for n in names for end in range(2, len(n)) if n[:end] in names}
        tops = set(outer.values()) - set(outer)
        pairs = labels[labels.isin(tops) | labels.map(outer).isin(tops)]
        if tops and self._ratios(pairs.isin(tops), pairs.replace(outer)).median() >= 0.95:
            self._leave_out(key, labels.isin(list(outer)))

    def _drop_by_sum(self, key: Key, above: pd.Series) -> None:
        """Find a total that does not say so, by its size."""
        labels, sizes = self.cells[key.at], self._sizes(key)
        above = above.loc[labels.index]
        if len(sizes) < 2 or _is_plainly_a_part(sizes.index[0], sizes.index[1:], key):
            return
        largest = sizes.index[0]
        for name in _hinting_at_a_total(list(sizes.index), key):
            if self._ratios(labels == name, above).median() >= 0.95:
                self._keep_total(key, labels == name, above)
                return
        # Two large parts of one size are alike by chance, unless they are so exactly.
        slack = 0.01 if sizes.iloc[1] < 0.9 * sizes.iloc[0] else 0.001
        stands_out = len(sizes) > 5 and sizes.iloc[0] > 2 * sizes.iloc[1]
        for total in self._suspects(key, above):
            ratios = self._ratios(total, above)
            if _usually(ratios, 1 - slack, 1 + slack):
                self._keep_total(key, total, above)
                return
            over_most = slack == 0.01 and _usually(ratios, 0.99, 1.12)
            over_two_levels = stands_out and _usually(ratios, 0.495, 0.55)
            if (over_most or over_two_levels) and len(ratios) > 3 and key.at not in self.asked:
                name = labels[total].iloc[0]
                raise self.question(key, f"has {name!r}, which may be the sum of the others", name)
        if len(sizes) > 2 and _usually(self._ratios(labels == largest, above), 1, math.inf):
            found = f"{largest!r} under {key.heading!r} has more than all the others together."
            done = "It was taken as one of them. If it is their total, give "
            done += f"{where_option(key.heading, largest)}."
            self.notes.append(Note(found, done))

    def _suspects(self, key: Key, above: pd.Series) -> Iterator[pd.Series]:
        """Lines that may be totals: those named like their wider place, or each group's largest."""
        labels = self.cells[key.at]
        for wider in self.keys[: self.keys.index(key)]:
            if wider.is_place and (namesakes := labels == self.cells[wider.at]).any():
                yield namesakes
        rows = self._rows().assign(above=above, label=labels)
        if rows[rows["count"] > 0].groupby(["date", "above"])["label"].nunique().max() > 2:
            sizes = rows.groupby(["above", "label"], as_index=False)["count"].sum()
            largest = sizes.sort_values("count").groupby("above")["label"].last()
            yield labels == above.map(largest)

    def _drop_overlapping_ages(self, key: Key) -> None:
        labels = self.cells[key.at]
        bands = {name: band for name in labels.unique() if (band := read_band(name)) and band.end}
        rows = self._rows().assign(label=labels)
        dates = {name: set(rows["date"][rows["label"] == name]) for name in bands}
        ordered = sorted(bands, key=bands.__getitem__)
        if not any(
            (bands[a].end or 0) > bands[b].first + follows(bands[a], bands[b])
            and dates[a] & dates[b]
            for at, a in enumerate(ordered)
            for b in ordered[at + 1 :]
        ):
            return
        if not (chain := _finest_chain(bands)):
            raise self.question(key, "has age bands that overlap")
        self._leave_out(key, labels.isin(bands.keys() - set(chain)))


def _are_territories(names: list[str]) -> bool:
    return sum(len(name) > 3 and bool(country_code(name)) for name in names) > len(names) / 2


def _hinting_at_a_total(by_size: list[str], key: Key) -> list[str]:
    """Among places, no name or a country's. Beside two sexes, a larger third label such as T."""
    largest = by_size[0]
    if not key.is_place:
        sexes = [name for name in by_size if plain(name) in known.sexes]
        return [largest] if len(sexes) > 1 else []
    if key.kind != Kind.COUNTRY and names_a_country(largest):
        return [*BLANKS, largest]
    return [*BLANKS]


def _is_plainly_a_part(label: str, others: pd.Index, key: Key) -> bool:
    if key.is_place:
        return is_one_among(label, proper_names(list(others))) and not any(others.isin(BLANKS))
    band = read_band(label)
    return plain(label) in known.sexes or bool(band and band.end)


def _usually(ratios: pd.Series, low: float, high: float) -> bool:
    return bool(ratios.between(low, high).mean() >= USUALLY)


def _finest_chain(bands: dict[str, Band]) -> list[str]:
    """The most bands that follow each other from the youngest age to the oldest, if any do."""
    youngest = min(band.first for band in bands.values())
    oldest = max(band.end or 0 for band in bands.values())
    chains: dict[str, list[str]] = {}
    for name in sorted(bands, key=bands.__getitem__):
        before = [chain for last, chain in chains.items() if follows(bands[last], bands[name])]
        if before or bands[name].first == youngest:
            chains[name] = [*max(before, key=len, default=[]), name]
    return max((chains[name] for name in chains if bands[name].end == oldest), key=len, default=[])
