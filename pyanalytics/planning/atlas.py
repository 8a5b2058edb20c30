"""Look up the regions, species, sites and columns that a request names."""

import math
from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import pyarrow as pa

from pyanalytics.errors import InputError, did_you_mean, listed, quoted
from pyanalytics.inputs.cells.spelling import fold
from pyanalytics.inputs.sites.attributes import ATTRIBUTES
from pyanalytics.inputs.sites.ids import SiteIndex
from pyanalytics.inputs.sites.named_columns import named_column
from pyanalytics.numerics.arrays import Floats


@dataclass(frozen=True)
class Atlas:
    """What a study knows of its sites and species. A site is its row number in `sites`.

    `attributes` holds the sites' further columns. It is None for a warehouse from before those were kept.
    `recorded` holds the ids of the sites with a season's records. `ramps` and `wage` are the study's settings.
    """

    sites: pa.Table
    attributes: pa.Table | None
    species: Sequence[str]
    infestation_known: bool
    is_estimated: bool
    recorded: Collection[str]
    ramps: str | None
    wage: float | None

    @cached_property
    def index(self) -> SiteIndex:
        return SiteIndex(self.sites["site_id"].to_pylist(), "the sites")

    @cached_property
    def names(self) -> list[str | None]:
        return list(self.sites["name"].to_pylist())

    @cached_property
    def in_region(self) -> dict[str, list[int]]:
        return _rows_by(self.sites["region"].to_pylist())

    @cached_property
    def unstaffable(self) -> set[int]:
        return {site for site, can in enumerate(self.sites["can_staff"].to_pylist()) if can is False}

    @cached_property
    def with_station(self) -> set[int]:
        return {site for site, has in enumerate(self.sites["has_station"].to_pylist()) if has}

    def has(self, column: str) -> bool:
        """Say whether any site has a value in one of the columns of `sites`."""
        return bool(self.sites[column].null_count < len(self.sites))

    @cached_property
    def _with_name(self) -> dict[str, list[int]]:
        return _rows_by(fold(name or "") for name in self.names)

    def find(self, typed: str, area: Container[int]) -> list[int]:
        """Return the sites with this id or, failing that, this name. Of namesakes, those in the area come first."""
        named = self._with_name.get(fold(typed), [])
        return self.index.candidates(typed) or [site for site in named if site in area] or named

    def column(self, column: str, option: str, high: float = math.inf, whole: bool = False) -> Floats:
        """Return the numbers in the column that an option names, with NaN for a blank."""
        try:
            attributes = ATTRIBUTES.empty_table() if self.attributes is None else self.attributes
            return named_column(self.sites, attributes, column, option, high=high, whole=whole)
        except InputError:
            if self.attributes is not None:
                raise
            raise InputError(
                f"{option}: this warehouse was built by an earlier release, which did not keep the column "
                f"{quoted(column)}. Run pyanalytics refresh, and ask again."
            ) from None

    def ids(self, sites: Iterable[int]) -> list[str]:
        return sorted(self.index.ids[site] for site in sites)

    def by_id(self, sites: Iterable[int], values: Floats) -> dict[str, float]:
        return dict(sorted((self.index.ids[site], float(values[site])) for site in sites))

    def listed(self, sites: Iterable[int]) -> str:
        named = sorted((self.index.ids[site], self.names[site]) for site in sites)
        return listed(f"{site_id} ({name})" if name else site_id for site_id, name in named)


def pick(kind: str, typed: Iterable[str], known: Sequence[str]) -> list[str]:
    """Return the known names that were typed, in any case. A typo gets suggestions."""
    by_folded = {fold(name): name for name in known}
    if unknown := [name for name in typed if fold(name) not in by_folded]:
        choices = f" The choices are {listed(known, 12) or 'none'}."
        raise InputError(
            *(f"There is no {kind} {quoted(name)}.{did_you_mean(name, known) or choices}" for name in unknown)
        )
    return sorted({by_folded[fold(name)] for name in typed})


def _rows_by(values: Iterable[str | None]) -> dict[str, list[int]]:
    rows = defaultdict(list)
    for row, value in enumerate(values):
        if value:
            rows[value].append(row)
    return dict(rows)
