"""What the schemas of the papers that fit reported counts have in common."""

from typing import ClassVar

from epilib.params.reading import ReadOptions
from epilib.params.schema import File, Release, StudyParams
from epilib.params.values import Population


class CountedParams(StudyParams, frozen=True):
    population: Population | None
    release: Release
    data: File = None  # the user's own file, in place of the Johns Hopkins series
    read: ReadOptions = ReadOptions()

    # The columns that the study cannot do without.
    needs: ClassVar[tuple[str, ...]] = ("cases", "deaths")
    # Whether it can do without any, and so looks up neither counts nor population in advance.
    can_assume: ClassVar[bool] = False
