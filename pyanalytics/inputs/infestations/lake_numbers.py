"""Minnesota's lake numbers: two digits for the county, four for the lake, and two for its basin or 00 for all of it."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from pyanalytics.inputs.cells.states import state_code
from pyanalytics.inputs.sites.ids import DASHED_LAKE_NUMBER, SiteIndex, spelling_key
from pyanalytics.numerics.arrays import Indices

LAKE_NUMBER = re.compile(r"(\d{5,6})(\d{2})")
# The state's 87 counties, and 88 for waters beyond its border.
IN_FULL = re.compile(r"(0[1-9]|[1-7]\d|8[0-8])\d{6}")
DOW = re.compile(r"(?<![a-z])dow(?!n(?!um|o\b|br))", re.IGNORECASE)
WHOLE_LAKE = "00"
ANOTHER_AGENCY = re.compile("wbic|waterbody.?id.?code|gnis|nhd|comid|huc|midas", re.IGNORECASE)
MINNESOTA_FIPS = "27"


@dataclass(frozen=True)
class Lakes:
    """The sites by lake and basin, on the assumption that their ids are Minnesota's lake numbers.

    Other states' ids can have as many digits. The ids `are_certain` to be lake numbers if a header says DOW or they
    have its dashes, and `are_likely` to be if most have the form. They are neither if a header names another agency's
    ids, or if no site is in Minnesota.
    """

    basins: dict[str, dict[str, list[int]]]
    are_certain: bool
    are_likely: bool

    @staticmethod
    def of(index: SiteIndex, listed_under: str, states: Collection[str]) -> "Lakes":
        headers = f"{index.header} {listed_under}"
        has_minnesota = MINNESOTA_FIPS in states or "MN" in map(state_code, states)
        is_elsewhere = ANOTHER_AGENCY.search(headers) or (states and not has_minnesota)
        if is_elsewhere and not DOW.search(headers):
            return Lakes({}, False, False)
        basins: dict[str, dict[str, list[int]]] = defaultdict(dict)
        for key, sites in index.by_spelling.items():
            if number := LAKE_NUMBER.fullmatch(key):
                basins[number[1]][number[2]] = sites
        half = len(index.ids) / 2
        are_certain = bool(DOW.search(headers)) or sum(map(is_dashed, index.ids)) > half
        in_full = list(filter(IN_FULL.fullmatch, index.ids))
        are_likely = len(in_full) > half and 2 * sum(site_id.endswith(WHOLE_LAKE) for site_id in in_full) >= half
        return Lakes(dict(basins), are_certain, are_likely)

    def relatives(self, typed: str) -> tuple[str, list[int]]:
        """Return the "basins" of a listed lake, or the "lake" of a listed basin, that are sites."""
        number = LAKE_NUMBER.fullmatch(spelling_key(typed))
        if not number or not (self.are_certain or self.are_likely or is_dashed(typed)):
            return "", []
        basins = self.basins.get(number[1], {})
        if number[2] == WHOLE_LAKE:
            return "basins", [site for sites in basins.values() for site in sites]
        return "lake", basins.get(WHOLE_LAKE, [])

    def water_bodies(self, sites: int) -> Indices:
        """Number the sites, giving the basins of one lake the same number."""
        numbers = np.arange(sites)
        for lake in self.basins.values() if self.are_certain or self.are_likely else ():
            together = [site for basin in lake.values() for site in basin]
            numbers[together] = min(together)
        return numbers


def is_dashed(typed: str) -> bool:
    return DASHED_LAKE_NUMBER.fullmatch(re.sub("[\u2010-\u2015]", "-", typed)) is not None
