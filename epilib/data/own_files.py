"""A user's own ages, contacts, regions and flows, checked for shape and sign."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

from epilib.data.age_bands import read_band
from epilib.data.columns_by_heading import OwnTable
from epilib.data.own_contacts import read_contacts
from epilib.data.places import country_code
from epilib.data.regions import Regions, links
from epilib.data.series.numbers import read_population
from epilib.data.series.vocabulary import is_unknown, is_whole
from epilib.errors import unknown

__all__ = ["read_ages", "read_contacts", "read_links", "read_regions"]


def read_ages(path: Path) -> pd.DataFrame:
    """People by age group, as a pyramid of one row."""
    table = OwnTable(path, "ages")
    if table.find("age") is None and len(table.age_columns()) > 2 and len(table.cells) == 1:
        people = _by_age(table).iloc[0]
    else:
        people = _ages_in_rows(table)
    if not people.any():
        raise table.fault("the population is zero")
    return pd.DataFrame([people.sort_index().rename("population")])


def read_regions(path: Path) -> Regions:
    """Columns code, name, lat and lon, then population or one column for each age group."""
    table = OwnTable(path, "regions")
    labels = [at for role in ("code", "name") if (at := table.find(role)) is not None]
    if not labels or table.find("lat") is None or table.find("lon") is None:
        table.require("code", "name", "lat", "lon")
    table.drop_totals(labels)
    codes, names = table.cells[labels[0]], table.cells[labels[-1]]
    regions = table.numbers(table.require("lat", "lon"), signed=True)
    regions = regions.set_axis(["lat", "lon"], axis=1).assign(name=names.astype(str))
    ages = _by_age(table) if any(map(read_band, table.headings)) else None
    if ages is None and table.find("population") is None:
        raise table.fault("it needs a column population, or a column for each age group")
    people = table.numbers(table.require("population"), of_people=True) if ages is None else ages
    regions["population"] = people.sum(axis=1)
    _check_regions(table, regions, codes)
    index = pd.Index(codes, dtype=str, name="code")
    by_age = None if ages is None else ages.set_axis(index)
    return Regions(regions.set_axis(index), links(index, [], []), by_age)


def read_links(path: Path, codes: pd.Index, weighted: bool) -> sparse.csr_array:
    """Columns origin and destination, and for flows people (a day). A border works both ways."""
    table = OwnTable(path, "links")
    roles = ["origin", "destination", "people"] if weighted else ["origin", "destination"]
    origin, destination, *people = table.require(*roles)
    table.drop_totals([origin, destination])
    codes, ends = codes.astype(str), table.cells[[origin, destination]]
    strangers = ~ends.stack().isin(codes)
    if strangers.any():
        line, at = strangers.idxmax()
        raise table.fault(f"line {line}: {unknown('region code', ends.at[line, at], codes)}")
    if weighted:
        weights = table.numbers(people, of_people=True).sum(axis=1)
        return links(codes, ends[origin], ends[destination], weights)
    one_way = links(codes, ends[origin], ends[destination])
    return (one_way + one_way.T).sign()


def _check_regions(table: OwnTable, regions: pd.DataFrame, codes: pd.Series) -> None:
    is_half = np.isclose(2 * regions["population"], regions["population"].sum(), rtol=0.01)
    for line, name in regions["name"][is_half].items():
        if len(regions) > 2 and len(name) > 3 and country_code(name):
            raise table.fault(f"line {line}, {name!r}, is the sum of the others. Remove it")
    off_the_globe = (regions.lat.abs() > 90) | (regions.lon.abs() > 360)
    if off_the_globe.any():
        raise table.fault(f"line {off_the_globe.idxmax()} has no lat and lon in degrees")
    unusable = codes.duplicated() | (codes == "")
    if unusable.any():
        line = unusable.idxmax()
        fault = f"repeats the code {codes[line]!r}" if codes[line] else "has no code"
        raise table.fault(f"line {line} {fault}")


def _by_age(table: OwnTable) -> pd.DataFrame:
    """The people in the columns that are headed by an age group."""
    columns = table.age_columns()
    ages = table.ages(table.headings[at] for at in columns)
    return table.numbers(columns, of_people=True).set_axis(ages, axis=1).sort_index(axis=1)


def _ages_in_rows(table: OwnTable) -> pd.Series:
    """People by first age. Men and women are added, whether they have rows or columns."""
    sexes = [at for role in ("men", "women") if (at := table.find(role)) is not None]
    if table.find("population") is None and len(sexes) == 2:
        age, *columns = *table.require("age"), *sexes
    else:
        age, *columns = table.require("age", "population")
    groups = [age]
    if (sex := table.find("sex")) is not None:
        both = table.cells[sex].map(lambda text: is_whole(text) or text == "T").astype(bool)
        table.cells = table.cells[both] if both.any() else table.cells
        groups.append(sex)
    table.refuse_repeats(groups, columns)
    totals = table.drop_totals([age])
    ageless = table.cells[age].map(lambda text: bool(text) and is_unknown(text)).astype(bool)
    people = table.numbers(columns, of_people=True).sum(axis=1)
    by_label = people[~ageless].groupby(table.cells[age], sort=False).sum()
    firsts = table.ages(by_label.index)
    # With three decimals, a total reads as a thousand times itself.
    stated = sum(read_population(text) or 0 for text in totals[columns].to_numpy().ravel())
    if stated and not any(np.isclose(stated, people.sum() * np.array([1, 1000]), rtol=0.02)):
        raise table.fault(f"its age groups add up to {people.sum():,.0f}, not to its total")
    if ageless.any():
        table.note(f"has {people[ageless].sum():,.0f} people of unknown age, who are left out")
    return by_label.set_axis(firsts)
