"""Find the sites that a boater may mean by a name."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pyanalytics.inputs.cells.spelling import SPELLED_OUT, place_key, words_of
from pyanalytics.inputs.cells.states import state_code
from pyanalytics.inputs.cells.values import NOT_GIVEN
from pyanalytics.inputs.formats.columns import Column
from pyanalytics.numerics.arrays import Indices

# The kinds of water that may stand before or after a name, or be left out.
KINDS = {"lake": "lake", "lk": "lake", "l": "lake", "lac": "lake", "reservoir": "reservoir", "res": "reservoir"} | {
    kind: kind for kind in ("pond", "flowage")
}
PARTS_OF_A_LAKE = {"bay", "baie", "arm", "basin", "cove", "harbor", "harbour", "channel", "narrows"}
WATERS = {*KINDS, *PARTS_OF_A_LAKE, "lakes", "ponds", "river", "riviere", "creek", "stream", "slough", "chain", "canal"}
SIDE = re.compile(r"(north|south)?(east|west)?|upper|lower|middle|main|big|little|[nsew]{1,2}|\d+")
# Some lakes have such names, but only "Home Lake" means one of them.
NO_NAME = re.compile(
    "|none|no|yes|na|null|nan|unknown|unk|unnamed|noname|dontknow|unsure|notsure|other|same|home|storage|dry|new|here"
)
# What sets off a second name, a town or a number from a site's main name.
ADDITION = re.compile(r"[()\[\],/#]|\s(?:[-\u2013\u2014]|a\.?k\.?a\.?|or|no\.?(?= \d))\s", re.IGNORECASE)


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
        words = [SPELLED_OUT.get(word) or word for word in words_of(text.replace("&", " and "))]
        if len(words) > 1 and words[-1] in KINDS:
            return Name("".join(words[:-1]), KINDS[words[-1]])
        if len(words) > 1 and words[0] in KINDS:
            return Name("".join(words[1:]), KINDS[words[0]], True)
        return Name("".join(words))

    @property
    def says_nothing(self) -> bool:
        return self.kind is None and NO_NAME.fullmatch(self.core) is not None


def names_a_water(text: str) -> bool:
    """Say whether some text has a word such as "lake" or "river"."""
    return not WATERS.isdisjoint(words_of(text))


@dataclass(frozen=True)
class NameIndex:
    """The columns of the sites file that give names, `places` such as counties, and `states`.

    `sites` holds the site of each of their rows.
    """

    sites: Indices = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    names: Sequence[Column] = ()
    places: Sequence[Column] = ()
    states: Sequence[Column] = ()
    has_counties: bool = False

    def _sites_by_cell(self, columns: Sequence[Column]) -> dict[str, set[int]]:
        sites = defaultdict(set)
        for column in columns:
            for cell, site in zip(column.to_pylist(), self.sites.tolist(), strict=True):
                sites[cell].add(site)
        return {cell: having for cell, having in sites.items() if cell not in NOT_GIVEN}

    @cached_property
    def _by_name(self) -> dict[str, set[int]]:
        return self._sites_by_cell(self.names)

    @cached_property
    def _by_core(self) -> dict[str, list[tuple[Name, int]]]:
        named: dict[str, list[tuple[Name, int]]] = defaultdict(list)
        for cell, sites in self._by_name.items():
            for name in map(Name.of, self._spellings(cell)):
                named[name.core] += [(name, site) for site in sites]
        return dict(named)

    def _spellings(self, cell: str) -> Iterator[str]:
        """Yield a site's whole name, its main name, and any second name, as in "Alder Lake (Otter Pond)"."""
        yield cell
        main, *additions = _parts(cell)
        if additions:
            yield main
        # "Grand Traverse Bay (Lake Michigan)" lies in that lake, and is not another name for it.
        for addition in additions if PARTS_OF_A_LAKE.isdisjoint(words_of(main)) else ():
            is_place = SIDE.fullmatch(key := place_key(addition)) or key in self._by_place or state_code(addition)
            if names_a_water(addition) or not (names_a_water(main) or is_place):
                yield addition

    @cached_property
    def _by_place(self) -> dict[str, set[int]]:
        keyed: dict[str, set[int]] = defaultdict(set)
        for place, within in self._sites_by_cell([*self.places, *self.states]).items():
            for part in {place, *re.split("[,;/]", place)}:
                keyed[place_key(part)] |= within
        return dict(keyed)

    @cached_property
    def _by_addition(self) -> dict[str, set[int]]:
        keyed: dict[str, set[int]] = defaultdict(set)
        for cell, sites in self._by_name.items():
            for addition in _parts(cell)[1:]:
                keyed[state_code(addition) or place_key(addition)] |= sites
        return dict(keyed)

    @cached_property
    def by_state(self) -> dict[str, set[int]]:
        """Return the sites of each state or province, by its postal code. A region may be a state, or end in one."""
        cells = self._sites_by_cell(self.states or self.places)
        # Many counties have the name of a state, so regions count only if most of them give one.
        codes = {cell: set(filter(None, map(state_code, map(str.strip, re.split("[,;/]", cell))))) for cell in cells}
        keyed: dict[str, set[int]] = defaultdict(set)
        for cell in cells if self.states or 2 * sum(map(bool, codes.values())) > len(cells) else ():
            for code in codes[cell]:
                keyed[code] |= cells[cell]
        return dict(keyed)

    def within(self, place: str) -> set[int]:
        """Return the sites in a county, region or state, and those whose name adds it, as "Mill Pond (Upton)" does."""
        key, code = place_key(re.sub(r"(?i) co\.?$", "", place)), state_code(place)
        found = self._by_place.get(key), self.by_state.get(code or ""), self._by_addition.get(code or key)
        return set().union(*filter(None, found))

    @cached_property
    def with_separator(self) -> set[int]:
        """Return the sites whose names hold a mark that could also part two names."""
        return set().union(*(sites for cell, sites in self._by_name.items() if re.search(r"[^\w .'-]| - ", cell)))

    def candidates(self, typed: str, places: Sequence[str] = ()) -> list[int]:
        """Return the sites that fit a name and lie in all of `places`."""
        if (name := Name.of(typed)).says_nothing:
            return []
        fitting = [
            (known, site)
            for known, site in self._by_core.get(name.core, [])
            if name.kind is None or known.kind in (None, name.kind)
        ]
        for within in map(self.within, places if fitting else ()):
            fitting = [(known, site) for known, site in fitting if site in within]
        # Lake Long is not Long Lake where there are both. Plain Long could be either.
        if name.kind and all(known.kind for known, _ in fitting):
            fitting = [(known, site) for known, site in fitting if known == name] or fitting
        return sorted({site for _, site in fitting})


def _parts(name: str) -> list[str]:
    return [part.strip() for part in ADDITION.split(name) if part.strip()] or [name]
