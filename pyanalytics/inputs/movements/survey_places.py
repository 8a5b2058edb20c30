"""Find the columns of a survey that say in which county or state each of a row's waters lies."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pyanalytics.errors import listed, quoted
from pyanalytics.inputs.cells.states import state_code
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.headers import COUNTY
from pyanalytics.inputs.movements.answers import waters_in
from pyanalytics.inputs.movements.trips import Matching
from pyanalytics.inputs.sites.names import Name
from pyanalytics.numerics.arrays import Indices, Mask

HERE = "inspection_site"
NEARLY_ALL = 0.9
A_STATE = re.compile(r"state|prov", re.IGNORECASE)
OF_THE_BOATER = re.compile(r"regist|home|resid|licen|plate|trailer|vehicle|owner|boater|^boat.?state", re.IGNORECASE)


@dataclass(frozen=True)
class PlaceColumn:
    """A column of places. If the sites file gives no states, `home` is the one that all sites are taken to be in."""

    at: int
    home: str | None = None

    def place(self, table: TextTable, row: int) -> str | None:
        """Return the place that a row's water must be in, or None if the row does not narrow it down."""
        cell = table.cell(row, self.at)
        return None if Name.of(cell).says_nothing or (state_code(cell) or cell) == self.home else cell


def alike_rows(table: TextTable, columns: Sequence[int], among: Mask) -> list[Indices]:
    """Group some rows by their cells in some columns, in the order of the file."""
    if not len(rows := np.flatnonzero(among)):
        return []
    codes = np.stack([table.columns[at].codes[rows] for at in columns])
    order = np.lexsort(codes)
    groups = np.split(rows[order], np.flatnonzero(np.diff(codes[:, order]).any(axis=0)) + 1)
    return sorted(groups, key=lambda group: int(group[0]))


@dataclass(frozen=True)
class SurveyPlaces:
    """`found` says where our columns are. `by_name` marks, for each column of waters, the rows that give no id."""

    table: TextTable
    found: Mapping[str, int]
    by_name: Mapping[str, Mask]
    matching: Matching

    def columns(self) -> dict[str, list[PlaceColumn]]:
        """Return the columns of places that go with each column of waters."""
        places: dict[str, list[PlaceColumn]] = {name: [] for name in self.by_name}
        if not any(rows.any() for rows in self.by_name.values()):
            return places
        for level, plain, checked in (
            ("county", self._plain_county(), self._county),
            ("state", self._plain_state(), self._state),
        ):
            headed = {name: self.found[key] for name in places if (key := name.replace("site", level)) in self.found}
            for name, at in (plain | headed).items():
                places[name] += filter(None, [checked(name, at)])
        return places

    def _plain_county(self) -> dict[str, int]:
        """Give a plain "county" to the waters that it agrees with most often. On a tie, it is the inspection's."""
        table, found = self.table, self.found
        for at in [at for at in table.find_all(*COUNTY, "region") if at not in found.values()][:1]:
            shares = {name: self._agreement(name, at) for name in self.by_name}
            owner = max(shares, key=lambda name: shares[name])
            # Inspectors know where they are, so a column that often disagrees with that describes the answer before it.
            before = [name for name in shares if name != HERE and found[name] == at - 1 and shares[name] > 0.5]
            owner = before[0] if before and shares[HERE] < NEARLY_ALL else owner
            if shares[owner] > 0.5 and owner.replace("site", "county") not in found:
                has_rival = owner != HERE and any(shares[name] > 0.5 for name in shares if name != owner)
                remedy = "; if it is not, name it inspection_county, last_county or next_county" * has_rival
                table.note("county_column", self._read_as(at, owner) + remedy, warn=has_rival)
                return {owner: at}
        return {}

    def _plain_state(self) -> dict[str, int]:
        """Give any other column of states to the inspection if it always agrees, or else to the answer beside it."""
        table, owners = self.table, {}
        asked = [name for name in self.by_name if name != HERE and name.replace("site", "state") not in self.found]
        for at, header in enumerate(table.headers):
            if at in self.found.values() or not A_STATE.search(header) or OF_THE_BOATER.search(header):
                continue
            states = set(filter(None, map(state_code, table.columns[at].values.to_pylist())))
            if self.matching.names.by_state and states and self._agreement(HERE, at) == 1:
                owners[HERE] = at
            elif asked and len(states) > (0 if self.matching.names.by_state else 1):
                # A county may stand between a water and its state.
                beside = [name for gap in (1, 2, -1) for name in asked if self.found[name] == at - gap]
                remedy = "name it last_state or next_state if it is the state of those waters, or else home_state"
                said = self._read_as(at, beside[0]) if beside else f"column {quoted(header)} was not read"
                table.note("state_column", f"{said}; {remedy}", warn=True)
                owners |= dict.fromkeys(beside[:1], at)
        return owners

    def _read_as(self, at: int, owner: str) -> str:
        headers = self.table.headers
        return f"column {quoted(headers[at])} was read as the place of {headers[self.found[owner]]}"

    def _named_sites(self, name: str, at: int) -> Iterator[tuple[str, list[int], int]]:
        """Yield a cell of column `at`, the sites that a water beside it could be, and the rows that say the same."""
        table, column = self.table, self.found[name]
        for rows in alike_rows(table, [column, at], np.ones(len(table), dtype=bool)):
            for water in waters_in(table.cell(rows[0], column), [], self.matching):
                if water.sites:
                    yield PlaceColumn(at).place(table, rows[0]) or "", water.sites, len(rows)

    def _agreement(self, name: str, at: int) -> float:
        """Return the share of rows whose place holds their site, among those that give a place and a known site."""
        rows: Counter[bool] = Counter()
        for place, sites, count in self._named_sites(name, at):
            if place:
                rows[not self.matching.names.within(place).isdisjoint(sites)] += count
        return rows[True] / max(rows.total(), 1)

    def _given(self, name: str, at: int) -> list[str]:
        return [place for place, _, _ in self.table.groups(at, self.by_name[name]) if not Name.of(place).says_nothing]

    def _county(self, name: str, at: int) -> PlaceColumn | None:
        names, given = self.matching.names, self._given(name, at)
        # If the sites have counties, one that has no site is still a county, and its Mud Lake is none of ours.
        if (names.has_counties and at in self.found.values()) or any(map(names.within, given)):
            return PlaceColumn(at)
        if given:
            message = (
                f"column {quoted(self.table.headers[at])} was not used to tell names apart, as no site is in "
                f"{listed(given, 3)}; give the sites a county column that is spelled alike"
            )
            self.table.note("unused_places", message, warn=True)
        return None

    def _state(self, name: str, at: int) -> PlaceColumn:
        """Where the sites give no state, take them to be in the one that their names most often come with."""
        names, given = self.matching.names, self._given(name, at)
        if not given or names.by_state or any(map(names.within, given)):
            return PlaceColumn(at)
        rows = Counter({"": 0})
        for place, _, count in self._named_sites(name, at):
            rows[state_code(place) or place] += count
        (home, most), *others = rows.most_common(2)
        home = home if others and most > others[0][1] else ""
        taken = f"they were taken to be in {quoted(home)}" if home else "no name with a state was matched"
        message = (
            f"column {quoted(self.table.headers[at])} gives states, but the sites have none that we know, so {taken}; "
            "give the sites a state column"
        )
        self.table.note("unused_places", message, warn=True)
        return PlaceColumn(at, home or None)
