"""Brazil's 558 microregions, built from the 2010 census, their outlines and 2019's air traffic."""

import gzip
import hashlib
import json
import pathlib
from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd
from filelock import FileLock
from matplotlib.path import Path
from scipy import sparse

from epilib import settings
from epilib.data.places import plain
from epilib.data.regions import Regions, first_level_regions, links
from epilib.data.sources import fetch
from epilib.data.stand_ins import real_or_stand_in
from epilib.writing import write

__all__ = ["microregions"]

_AIR_YEAR = 2019


def microregions() -> Regions:
    return real_or_stand_in(_build, lambda: first_level_regions("Brazil"), "Brazil's 27 states")


def _build() -> Regions:
    towns = _kept("towns", ["dtb.rds"], _towns)
    ages = _kept("ages", ["dtb.rds", "POPBR10.rda"], lambda: _census(towns))
    topology = json.loads(gzip.decompress(fetch("MicroRegion.topojson.gz").read_bytes()))
    shapes = {
        s["properties"]["microregion_code"]: s
        for s in topology["objects"]["MicroRegion"]["geometries"]
    }
    rings = [_rings(shapes[code]) for code in ages.index]
    outlines = _outlines(topology, rings)

    names = towns.groupby("microregion_code")[["microregion_name", "state", "state_name"]].first()
    table = names.rename(columns={"microregion_name": "name"}).loc[ages.index]
    table[["lon", "lat"]] = [max(outline, key=len).mean(axis=0) for outline in outlines]
    table["population"] = ages.sum(axis=1)
    return Regions(table, _borders(ages.index, rings), ages, _air(towns, table, outlines), outlines)


def _kept(name: str, sources: list[str], read: Callable[[], pd.DataFrame]) -> pd.DataFrame:
    """A table from R files, which take seconds to parse, kept in the user's cache."""
    checksum = hashlib.sha256(pathlib.Path(__file__).read_bytes())
    for source in sources:
        checksum.update(fetch(source).read_bytes())
    path = settings.cache_folder("tables") / f"{name}-{checksum.hexdigest()[:16]}.parquet"
    with FileLock(path.with_suffix(".lock")):
        try:
            return pd.read_parquet(path, page_checksum_verification=True)
        except (OSError, ValueError):  # absent or damaged
            write(path, read().to_parquet(write_page_checksum=True))
            return pd.read_parquet(path)


def _towns() -> pd.DataFrame:
    import rdata  # slow to import

    places = rdata.read_rds(fetch("dtb.rds"))
    towns = places[places.level == "municipality"].dropna(subset="microregion_code")
    towns = towns.astype({"code": int, "microregion_code": int, "state_code": int})
    states = places[places.level == "state"].set_index("code")
    return towns[["code", "name", "microregion_code", "microregion_name"]].assign(
        state=towns.state_code.map(states.abbreviation),
        state_name=towns.state_code.map(states.name),
    )


def _census(towns: pd.DataFrame) -> pd.DataFrame:
    import rdata

    def factor(codes: np.ndarray, attributes: Mapping[str, Any]) -> pd.Categorical:
        """rdata's own looks up each of the census's millions of labels in turn."""
        return pd.Categorical.from_codes(np.ma.filled(codes, 0) - 1, attributes["levels"])

    constructors: Any = {**rdata.conversion.DEFAULT_CLASS_MAP, "factor": factor}
    census = rdata.read_rda(fetch("POPBR10.rda"), constructor_dict=constructors)["POPBR10"]
    region_of = dict(zip(towns.code // 10, towns.microregion_code, strict=True))  # no check digit
    regions = census.MUNIC_RES.map(lambda code: region_of[int(code)]).astype(int).rename("code")
    groups = census.FXETARIA.map(lambda ages: int(ages[:2]) // 5 * 5).astype(int)
    return census.POPULACAO.astype(float).groupby([regions, groups]).sum().unstack(fill_value=0)


def _rings(shape: dict[str, Any]) -> list[list[int]]:
    """A shape's rings, as arc numbers. TopoJSON writes a reversed arc k as ~k."""
    polygons = [shape["arcs"]] if shape["type"] == "Polygon" else shape["arcs"]
    return [ring for polygon in polygons for ring in polygon]


def _outlines(topology: dict[str, Any], rings: list[list[list[int]]]) -> list[list[np.ndarray]]:
    scale, origin = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + origin for arc in topology["arcs"]]
    return [
        [np.vstack([arcs[k] if k >= 0 else arcs[~k][::-1] for k in ring]) for ring in region]
        for region in rings
    ]


def _borders(codes: pd.Index, rings: list[list[list[int]]]) -> sparse.csr_array:
    sharing = defaultdict(set)
    for code, region in zip(codes, rings, strict=True):
        for arc in (arc for ring in region for arc in ring):
            sharing[max(arc, ~arc)].add(code)
    pairs = sorted({pair for regions in sharing.values() for pair in permutations(regions, 2)})
    return links(codes, *zip(*pairs, strict=True))


def _air(
    towns: pd.DataFrame, table: pd.DataFrame, outlines: list[list[np.ndarray]]
) -> sparse.csr_array:
    """Passengers a day. An airport counts for its own town, not for the city that it serves."""
    columns = ["AEROPORTO_DE_ORIGEM_SIGLA", "AEROPORTO_DE_DESTINO_SIGLA", "PASSAGEIROS_PAGOS"]
    trips = pd.read_parquet(
        fetch("stats_slim.parquet"), columns=columns, filters=[("ANO", "==", _AIR_YEAR)]
    )
    trips.columns = ["origin", "destination", "passengers"]
    airports = pd.read_parquet(fetch("aerodromos.parquet")).set_index("Código OACI")
    airports = airports[airports.index.isin([*trips.origin.unique(), *trips.destination.unique()])]
    by_name = dict(
        zip(
            zip(towns.name.map(plain), towns.state, strict=True),
            towns.microregion_code,
            strict=True,
        )
    )

    def by_position(point: tuple[float, float]) -> int:
        for code, outline in zip(table.index, outlines, strict=True):
            if sum(Path(ring).contains_point(point) for ring in outline) % 2:
                return code
        return np.hypot(table.lon - point[0], table.lat - point[1]).idxmin()

    region_of = {
        code: by_name.get((plain(str(airport["Município"])), airport.UF))
        or by_position((airport.lon, airport.lat))
        for code, airport in airports.iterrows()
    }
    trips = trips[trips.origin.isin(region_of) & trips.destination.isin(region_of)]
    ends = trips.origin.map(region_of), trips.destination.map(region_of)
    return links(table.index, *ends, trips.passengers / 365)
