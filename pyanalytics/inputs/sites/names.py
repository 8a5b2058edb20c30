"""Find the sites that a boater may mean by a name."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pyanalytics.inputs.cells.spelling import SPELLED_OUT, place_key, words_of
from pyanalytics.inputs.cells.values import NOT_GIVEN
from pyanalytics.inputs.formats.columns import Column
from pyanalytics.numerics.arrays import Indices

# The kinds of water that may stand before or after a name, or be left out.
KINDS = {"lake": "lake", "lk": "lake", "l": "lake", "lac": "lake", "reservoir": "reservoir", "res": "reservoir"} | {
    kind: kind for kind in ("pond", "flowage")
}
# Some lakes have such names, but only "Home Lake" means one of them.
NO_NAME = re.compile(
    "|none|no|yes|na|null|nan|unknown|unk|unnamed|noname|dontknow|unsure|notsure|other|same|home|storage|dry|new|here"
)
WITH_PLACE = re.compile(r"(.+?)\s*(?:[,(]| - | in )\s*([^,()]+)\)?")


@dataclass(frozen=True)
class Name:
    """A name without its kind of water, that kind, and whether the kind came first."""

    core: str
    kind: str | None = None
    kind_leads: bool = False

    @staticmethod
    def of(text: str) -> "Name":
        """Take a name apart.

        >>> Name.of("Lk. St. Clair")
        Name(core='saintclair', kind='lake', kind_leads=True)
        """
        words = [SPELLED_OUT.get(word) or word for word in words_of(text)]
        if len(words) > 1 and words[-1] in KINDS:
            return Name("".join(words[:-1]), KINDS[words[-1]])
        if len(words) > 1 and words[0] in KINDS:
            return Name("".join(words[1:]), KINDS[words[0]], True)
        return Name("".join(words))


@dataclass(frozen=True)
class NameIndex:
    """The columns of the sites file that give names, and regions, counties or states. `sites` says whose a row is."""

    sites: Indices = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    names: Sequence[Column] = ()
    places: Sequence[Column] = ()
    has_counties: bool = False

    def _sites_by_cell(self, columns: Sequence[Column]) -> dict[str, set[int]]:
        sites = defaultdict(set)
        for column in columns:
            for cell, site in zip(column.to_pylist(), self.sites.tolist(), strict=True):
                sites[cell].add(site)
        return {cell: having for cell, having in sites.items() if cell not in NOT_GIVEN}

    @cached_property
    def _by_core(self) -> dict[str, list[tuple[Name, int]]]:
        named: dict[str, list[tuple[Name, int]]] = defaultdict(list)
        for cell, sites in self._sites_by_cell(self.names).items():
            name = Name.of(cell)
            named[name.core] += [(name, site) for site in sites]
        return dict(named)

    @cached_property
    def _by_place(self) -> dict[str, set[int]]:
        keyed: dict[str, set[int]] = defaultdict(set)
        for place, within in self._sites_by_cell(self.places).items():
            for part in {place, *re.split("[,;/]", place)}:
                keyed[place_key(part)] |= within
        return dict(keyed)

    def within(self, place: str) -> set[int]:
        return self._by_place.get(place_key(re.sub(r"(?i) co\.?$", "", place)), set())

    def candidates(self, typed: str, places: Sequence[str] = ()) -> list[int]:
        """Return the sites that fit a name and lie in all of `places`. The name may end in a place of its own."""
        name = Name.of(typed)
        if name.kind is None and NO_NAME.fullmatch(name.core):
            return []
        if name.core not in self._by_core and (parts := WITH_PLACE.fullmatch(typed)):
            return self.candidates(parts[1], [*places, parts[2]])
        fitting = [
            (known, site)
            for known, site in self._by_core.get(name.core, [])
            if name.kind is None or known.kind in (None, name.kind)
            if all(site in self.within(place) for place in places)
        ]
        # Lake Long is not Long Lake where there are both. Plain Long could be either.
        if name.kind and all(known.kind for known, _ in fitting):
            fitting = [(known, site) for known, site in fitting if known == name] or fitting
        return sorted({site for _, site in fitting})
