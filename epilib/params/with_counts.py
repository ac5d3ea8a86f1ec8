"""What the schemas of the studies that use reported counts have in common."""

from typing import ClassVar

from epilib.params.reading import ReadOptions
from epilib.params.schema import File, PlaceParams, Release
from epilib.params.values import Population


class CountedParams(PlaceParams, frozen=True):
    population: Population | None
    release: Release
    data: File = None  # the user's own file, in place of the Johns Hopkins series
    read: ReadOptions = ReadOptions()

    # The columns that the study cannot do without.
    needs: ClassVar[tuple[str, ...]] = ("cases", "deaths")
