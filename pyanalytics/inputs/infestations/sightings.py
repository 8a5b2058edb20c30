"""Match a list's positions to the nearest sites, and keep a table of the matches for people to check."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np
import pyarrow as pa

from pyanalytics.errors import InputError, counted
from pyanalytics.inputs.cells.positions import Positions, read_positions
from pyanalytics.inputs.cells.years import NO_YEAR
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.sites.ids import UNKNOWN
from pyanalytics.inputs.sites.sites_file import Sites
from pyanalytics.numerics.arrays import Floats, Indices, Mask

MATCHES = pa.schema(
    {
        "species": pa.string(),
        "line": pa.int64(),
        "latitude": pa.float64(),
        "longitude": pa.float64(),
        "year_sighted": pa.int32(),
        "site_id": pa.string(),
        "nearest_site": pa.string(),
        "distance_km": pa.float64(),
    }
)


@dataclass(frozen=True)
class Sightings:
    """How positions mark `sites`: the nearest, `within` some kilometres. `columns` and `crs` say where they stand."""

    sites: Sites
    within: float
    columns: Mapping[str, int]
    crs: str | None

    def match(
        self, table: TextTable, among: Mask, is_exact: Mask, years: Indices, species: str
    ) -> tuple[Indices, pa.Table]:
        """Return the site that each of some rows marks, or UNKNOWN, and a row of MATCHES for each.

        A row marks no site unless its position `is_exact` enough.
        """
        self._check(table)
        table, years, is_exact = table.filter(among), years[among], is_exact[among]
        positions = read_positions(table, self.columns, self.crs, "infestations")
        nearest, km = self._nearest(table, positions)
        marked = np.where((km <= self.within) & is_exact, nearest, UNKNOWN)
        self._report(table.filter(is_exact), marked[is_exact], km[is_exact], species)
        ids = self.sites.table["site_id"]
        columns = [
            pa.repeat(species, len(table)),
            table.lines,
            *(pa.array(values, from_pandas=True) for values in positions.degrees.T[::-1]),
            pa.array(years, mask=years == NO_YEAR),
            *(ids.take(pa.array(sites, mask=sites == UNKNOWN)) for sites in (marked, nearest)),
            pa.array(km.round(3), from_pandas=True),
        ]
        return marked, pa.table(columns, schema=MATCHES)

    def _nearest(self, table: TextTable, positions: Positions) -> tuple[Indices, Floats]:
        # Imported here, as SciPy's trees are slow to load.
        from pyanalytics.inputs.infestations.nearest import Nearest

        finder, is_placed = Nearest(self.sites.positions), ~np.isnan(positions.degrees).any(axis=1)
        nearest, km = np.full(len(table), UNKNOWN), np.full(len(table), np.nan)
        rows, km[is_placed] = finder.to_points(positions.degrees[is_placed])
        nearest[is_placed] = self.sites.site_of_row[rows]
        for row, shape in enumerate(positions.shapes):
            if not shape.polygons and sum(map(len, shape.paths)) < 2:
                continue
            rows, distance = finder.to_outline(shape)
            sites = self.sites.site_of_row[rows]
            # A site's own outline that holds the middle of this one has the better claim.
            if km[row] > 0:
                nearest[row], km[row] = sites[0], distance
            if len(inside := set(sites.tolist())) > 1:
                message = f"an outline holds {len(inside):,} sites, and marked one; list the others by id or as points"
                table.note("outline_of_several", message, row, 1, warn=True)
        return nearest, km

    def _check(self, table: TextTable) -> None:
        sites, source = self.sites.table, self.sites.index.source
        if self.columns.keys() == {"x", "y"} and self.crs is None:
            raise InputError(f"{table.file}: pass --crs to say what x and y are, such as EPSG:4326 for degrees.")
        unplaced = int(np.isnan(sites["latitude"].to_numpy() + sites["longitude"].to_numpy()).sum())
        if unplaced == len(sites):
            raise InputError(
                f"{source}: --match-within needs the sites' positions. Add latitude and longitude, or pass --crs."
            )
        if unplaced:
            message = (
                f"no sighting can mark the {counted(unplaced, 'site')} with no position in {PurePath(source).name}"
            )
            table.note("unplaced_sites", f"{message}; add their positions", warn=True)

    def _report(self, table: TextTable, marked: Indices, km: Floats, species: str) -> None:
        is_matched, is_unplaced = marked != UNKNOWN, np.isnan(km)
        if is_matched.any():
            sites = counted(len(np.unique(marked[is_matched])), "site")
            message = f"{counted(is_matched.sum(), 'sighting')} of {species} marked {sites}, {_spread(km[is_matched])}"
            table.note("matched_sightings", f"{message}; the table sighting_matches lists them")
        if (is_far := ~is_matched & ~is_unplaced).any():
            message = (
                f"{counted(is_far.sum(), 'sighting')} of {species} had no site within {self.within:g} km, but one "
                f"{_spread(km[is_far])}; see the table sighting_matches, and raise --match-within to use more"
            )
            table.note("unmatched_sightings", message, int(is_far.argmax()), warn=True)
        if is_unplaced.any():
            message = f"a sighting of {species} has no position, and was left out"
            table.note("unplaced_sightings", message, int(is_unplaced.argmax()), is_unplaced.sum(), warn=True)


def _spread(km: Floats) -> str:
    if km.min() == km.max():
        return f"{km[0]:,.1f} km away"
    return f"{km.min():,.1f} to {km.max():,.1f} km away (median {np.median(km):,.1f})"
