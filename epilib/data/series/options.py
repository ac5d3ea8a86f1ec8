"""What a user can say about a file that does not speak for itself. Each field is a flag."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field


class ReadOptions(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    date_column: str | None = Field(default=None, description="heading of the dates")
    cases_column: str | None = Field(default=None, description="heading of the cases")
    deaths_column: str | None = Field(default=None, description="heading of the deaths")
    place_column: str | None = Field(
        default=None, description="heading of the countries or regions"
    )
    date_order: Literal["dmy", "mdy", "ymd"] | None = Field(
        default=None, description="order of day, month and year in a date such as 01/02/21"
    )
    counts: Literal["cumulative", "daily"] | None = Field(
        default=None, description="whether a row holds the total so far or only what is new"
    )
    decimal: Literal["point", "comma"] | None = Field(
        default=None, description="the decimal mark; the other one separates thousands"
    )
    encoding: str | None = Field(default=None, description="text encoding, such as cp1251")
    sheet: str | None = Field(default=None, description="name of the sheet in an Excel workbook")
