"""Read each site's region, and warn of the names that may not mean one place."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from pyanalytics.errors import listed, quoted
from pyanalytics.inputs.cells.coordinates import on_sphere
from pyanalytics.inputs.cells.spelling import fold, place_key
from pyanalytics.inputs.cells.values import MISSING, NOT_GIVEN
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.headers import COUNTY, STATE
from pyanalytics.numerics.arrays import Floats

ONLY_REGION = "All sites"
WIDEST_COUNTY_KM = 400
LIKE_A_REGION = re.compile("count[yi]|cnty|cty|region|district|parish|province|state|country|municipal", re.IGNORECASE)
LIST_MARK = re.compile(r"[,;/|\n]")
WORDY_JOINT = re.compile(r"[,&+]| and ", re.IGNORECASE)
ANY_JOINT = re.compile(r"[,;/|\n&+()-]| and ", re.IGNORECASE)


def one_region(table: TextTable) -> list[str]:
    """Put all sites in one region, with a warning if the file seems to have regions under another header."""
    message = "there is no region column, so all sites are one region"
    if likely := [header for header in table.headers if LIKE_A_REGION.search(header)]:
        message += f"; to plan by {quoted(likely[0])}, put region = {quoted(likely[0])} under [columns.sites]"
    table.note("one_region", message, warn=bool(likely))
    return [ONLY_REGION] * len(table)


def read_regions(table: TextTable, typed: Sequence[str | None]) -> list[str | None]:
    """Give all spellings of a region one name: in mixed case if any is, and then the commonest."""
    counts = Counter(filter(None, typed))
    spellings = defaultdict(list)
    for name in sorted(counts, key=lambda name: (name.isupper() or name.islower(), -counts[name], name)):
        spellings[fold(name)].append(name)
    chosen = {name: alike[0] for alike in spellings.values() for name in alike}
    first_row = {name: row for row, name in reversed(list(enumerate(typed)))}
    for name, region in chosen.items():
        if name != region:
            message = f"region {quoted(name)} was read as {quoted(region)}"
            table.note("region_spelling", message, first_row[name], counts[name])
    for twins in _near_twins(set(chosen.values())):
        message = f"regions {listed(twins)} look alike, and were kept apart; if they are one, spell them alike"
        table.note("similar_regions", message, first_row[twins[-1]], warn=True)
    for name in _lists_of_regions(set(chosen.values())):
        message = f"region {quoted(name)} looks like several, and was kept as a region of its own; give each site one"
        table.note("several_regions", message, first_row[name], counts[name], warn=True)
    regions = [None if name is None else chosen[name] for name in typed]
    _warn_of_namesakes(table, regions)
    return regions


def _near_twins(regions: Iterable[str]) -> list[list[str]]:
    groups = defaultdict(list)
    for region in sorted(regions):
        groups[place_key(region)].append(region)
    return [twins for twins in groups.values() if len(twins) > 1]


def _lists_of_regions(regions: Collection[str]) -> list[str]:
    """Find the names that list regions. A state after a comma is no second region.

    >>> _lists_of_regions(["North", "North and South", "Lewis and Clark", "East/West", "Cook, MN", "Miami-Dade"])
    ['East/West', 'North and South']
    """
    known = set(map(place_key, regions))
    endings = Counter(name.partition(",")[2].strip() for name in regions)

    def is_list(name: str) -> bool:
        parts = sum(place_key(part) in known for part in ANY_JOINT.split(name) if part != name)
        ending = name.partition(",")[2].strip()
        has_state = ending and (re.fullmatch("[A-Z]{2,3}", ending) or endings[ending] > max(1, len(regions) / 4))
        return parts > 1 or bool(parts and WORDY_JOINT.search(name)) or bool(LIST_MARK.search(name) and not has_state)

    return sorted(filter(is_list, regions))


def warn_of_wide_counties(table: TextTable, column: int, degrees: Floats) -> None:
    """Warn of a county whose sites lie far apart. With no column of states, nothing else shows two of one name."""
    if column not in table.find_all(*COUNTY) or table.find_all(*STATE):
        return
    cells, rows = table.columns[column], np.flatnonzero(~np.isnan(degrees.sum(axis=1)))
    _, first, county = np.unique(cells.codes[rows], return_index=True, return_inverse=True)
    points, is_wide = on_sphere(degrees[rows]), np.zeros(len(table), dtype=bool)
    is_wide[rows] = np.linalg.norm(points - points[first[county]], axis=1) > WIDEST_COUNTY_KM
    for name, row, _ in table.groups(column, is_wide & ~cells.exactly(NOT_GIVEN)[cells.codes]):
        _warn_of_two_places(table, name, f"over {WIDEST_COUNTY_KM} km apart", row)


def _warn_of_namesakes(table: TextTable, regions: Sequence[str | None]) -> None:
    for column in table.find_all(*STATE, "country")[:1]:
        states: dict[str, dict[str, int]] = defaultdict(dict)
        for row, (region, state) in enumerate(zip(regions, table.columns[column].to_pylist(), strict=True)):
            if region and state.lower() not in MISSING:
                states[region].setdefault(state.casefold(), row)
        for region, first_rows in states.items():
            if len(rows := list(first_rows.values())) > 1:
                _warn_of_two_places(table, region, f"in {listed(table.cell(row, column) for row in rows)}", rows[1])


def _warn_of_two_places(table: TextTable, region: str, where: str, row: int) -> None:
    remedy = "if these are different places, add the state to their names"
    message = f"region {quoted(region)} has sites {where}, and was kept as one; {remedy}"
    table.note("region_in_two_states", message, row, warn=True)
