"""What is sought in a file, and the columns that the user named."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from epilib.data.places import plain
from epilib.errors import unknown
from epilib.params.reading import ReadOptions


@dataclass(frozen=True)
class Request:
    """What is sought in a file."""

    options: ReadOptions
    place: str | None = None
    measure: str = "cases"  # or the deaths or recovered of a second file
    population: float | None = None  # to which rates are scaled
    columns: tuple[str, ...] = ()  # the headings that are sought in place of the measures
    are_reports: bool = True  # of recent times and without long pauses, unlike a study's data

    @property
    def named(self) -> dict[str, str]:
        """The heading, or the label of rows, that the user gave for each measure."""
        names = {"cases": self.options.cases_column, "deaths": self.options.deaths_column}
        return {measure: name for measure, name in names.items() if name}

    @property
    def conditions(self) -> list[tuple[str, bool, str]]:
        """Each --where as a heading, whether it keeps rows or leaves them out, and a value."""
        halves = (condition.partition("=") for condition in self.options.where)
        return [
            (name.removesuffix("!").strip(), not name.endswith("!"), value.strip())
            for name, _, value in halves
        ]

    def fitted_to(self, headings: list[str]) -> "Request":
        """For a second file: without the options that name a column which it does not have."""
        if self.measure == "cases":
            return self
        present, options = set(map(plain, headings)), self.options
        columns = {"date_column": options.date_column, "place_column": options.place_column}
        absent = {key: None for key, name in columns.items() if plain(name or "") not in present}
        where = [text for text in options.where if plain(text.partition("=")[0]) in present]
        return self.but(**absent, where=where)

    def but(self, **options: object) -> "Request":
        return replace(self, options=self.options.model_copy(update=options))


def position(name: str, headings: Mapping[int, str]) -> int | None:
    """Where a name that the user gave stands, whatever its case and punctuation."""
    exact = [at for at, heading in headings.items() if heading == name]
    alike = [at for at, heading in headings.items() if squeezed(heading) == squeezed(name)]
    return next(iter(exact + alike), None)


def squeezed(heading: str) -> str:
    return plain(heading).replace(" ", "")


def column_named(name: str, headings: list[str]) -> int:
    if (at := position(name, dict(enumerate(headings)))) is None:
        raise unknown("column", name, filter(None, headings))
    return at
