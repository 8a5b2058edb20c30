"""What a request needs to know of each site: the cost of a station, the number of ramps, the weight of a boat."""

import numpy as np

from pyanalytics.errors import InputError
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.sites.site_lists import read_costs
from pyanalytics.options.frames import Source
from pyanalytics.planning.atlas import Atlas

MOST_RAMPS = 10_000


def costs_of(atlas: Atlas, sites: set[int], file: Source | None, reader: Reader) -> dict[str, float]:
    """Take the costs from the file, or else from the sites. Where neither gives any, each station costs 1."""
    costs = atlas.sites["cost"].to_numpy() if file is None else read_costs(reader, file, atlas.index)
    reader.report.raise_problems()
    if np.isnan(costs).all():
        costs = np.ones(len(costs))
    if missing := [site for site in sites if np.isnan(costs[site])]:
        raise InputError(
            f"Each site that may get a station needs a cost, and it is missing for {atlas.listed(missing)} "
            f"in {file or 'the sites'}. Give a cost, or use --lock-out."
        )
    return atlas.by_id(sites, costs)


def ramps_of(atlas: Atlas, sites: set[int], column: str | None, lock_in: set[int]) -> dict[int, int]:
    """Return the number of ramps at each of `sites` that has any."""
    ramps = np.ones(len(atlas.sites)) if column is None else atlas.column(column, "--ramps", MOST_RAMPS, whole=True)
    ramps = np.nan_to_num(ramps, nan=1.0)
    # Where boats were inspected there is a ramp, whatever the column says.
    ramps[(ramps == 0) & np.array([site_id in atlas.recorded for site_id in atlas.index.ids], dtype=bool)] = 1
    if closed := [site for site in lock_in if not ramps[site]]:
        raise InputError(
            f"A site with no ramp cannot be staffed, and {column} is 0 for {atlas.listed(closed)}. "
            "Drop the lock, or correct the sites file and refresh."
        )
    return {site: int(ramps[site]) for site in sorted(sites) if ramps[site]}


def weights_of(atlas: Atlas, column: str) -> dict[str, float]:
    """Return the weight of each site that has one."""
    weights = atlas.column(column, "--protect")
    return atlas.by_id(np.flatnonzero(~np.isnan(weights)).tolist(), weights)
