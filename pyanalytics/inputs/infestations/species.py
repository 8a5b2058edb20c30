"""Find the rows of a list that are about a species."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pyanalytics.errors import InputError, did_you_mean, listed, quoted
from pyanalytics.inputs.cells.spelling import fold, words_of
from pyanalytics.inputs.cells.statuses import Statuses
from pyanalytics.inputs.cells.values import MISSING
from pyanalytics.inputs.formats.table import ERROR_CELL, TextTable
from pyanalytics.numerics.arrays import Indices, Mask

NAME_COLUMNS = ("species", "common_name", "scientific_name")
# A separator between two species. It lies outside brackets, and is not the comma of "Pallas, 1771".
BETWEEN = re.compile(r"(?:[,;|/\n+&]| and )(?![^()]*\))(?! ?\d{4})")
BRACKETS = re.compile(r"(.+?) ?\((.+)\)")
BINOMIAL = re.compile(r"[A-Z][a-z]*\.? [a-z-]+")
AUTHORED = re.compile(r"([A-Z][a-z]+ [a-z-]+) (?:\(?[A-Z].*\d{4}\)?|\([A-Z].*\) [A-Z].*|[A-Z][a-z]*\.)")


@dataclass(frozen=True)
class Taxon:
    """The cells that name a row's species. They may list several, and `kinds` holds the set of names of each."""

    cells: dict[str, str]
    kinds: list[set[str]]

    @property
    def label(self) -> str:
        return fold(next(filter(None, self.cells.values()), ""))

    @property
    def names(self) -> set[str]:
        return {*map(fold, self.cells.values())}.union(*self.kinds) - {""}

    @property
    def scientific(self) -> set[str]:
        """Return the scientific name of a row that is about one species."""
        return _names_of(self.cells.get("scientific_name", "")) - {""} if len(self.kinds) == 1 else set()


@dataclass(frozen=True)
class Taxa:
    """The different things that a list's rows name, and which of them each row has."""

    table: TextTable
    taxa: list[Taxon]
    of_row: Indices

    @staticmethod
    def read(table: TextTable, found: Mapping[str, int], statuses: Statuses) -> "Taxa":
        columns = {name: found[name] for name in NAME_COLUMNS if name in found}
        if genus := table.find_all("genus"):
            columns["genus"] = genus[0]
        codes = np.column_stack([table.columns[at].codes for at in columns.values()])
        _, rows, of_row = np.unique(codes, axis=0, return_index=True, return_inverse=True)
        taxa = [_taxon({name: table.cell(row, at) for name, at in columns.items()}, statuses) for row in rows]
        return Taxa(table, taxa, of_row.reshape(-1))

    def labels(self) -> list[str]:
        """Name each species on the list once."""
        return sorted({min(kind, key=len) if len(t.kinds) > 1 else t.label for t in self.taxa for kind in t.kinds})

    def only_species(self) -> str:
        """Return the name of the one species of a list, for a user who has named none."""
        named = [at for at, taxon in enumerate(self.taxa) if taxon.kinds]
        for label in sorted({self.taxa[at].label for at in named})[:30]:
            if self._fitting(label)[named].all() and (len(named) == 1 or all(len(t.kinds) < 2 for t in self.taxa)):
                return label
        raise InputError(
            f"{self.table.file} lists {listed(self.labels(), 30) or 'no species'}. Choose with --infested."
        )

    def rows_of(self, species: str) -> Mask:
        return self._fitting(species)[self.of_row]

    def absence(self, species: str) -> str:
        """Word the problem of a species that no row names."""
        near = did_you_mean(species, sorted({name for taxon in self.taxa for name in taxon.names}))
        on_list = listed(self.labels(), 30) or "no species"
        return f"{self.table.file}: no row is for {quoted(species)}.{near} It lists {on_list}."

    def note_others(self, species: Sequence[str]) -> None:
        """Note the rows that are about none of `species`, and warn of those that may be."""
        chosen = list(map(fold, species))
        is_used = np.any([self._fitting(name) for name in species], axis=0)
        _, first_rows, counts = np.unique(self.of_row, return_index=True, return_counts=True)
        for at in sorted(np.flatnonzero(~is_used).tolist(), key=lambda at: self.taxa[at].label):
            taxon = self.taxa[at]
            is_near = not taxon.label or re.match(ERROR_CELL, taxon.label.upper()) or _is_near(taxon, chosen)
            message = f"rows for species {quoted(taxon.label)} were not used"
            message += "; if they should be, spell the name as in --infested" if is_near else ""
            kind = "similar_species" if is_near else "other_species"
            self.table.note(kind, message, first_rows[at], counts[at], warn=bool(is_near))

    def _fitting(self, species: str) -> Mask:
        """Mark the taxa that have a name, and those that other rows show to be the same species."""
        wanted = fold(species)
        direct = [taxon for taxon in self.taxa if wanted in taxon.names and taxon.scientific]
        scientific = {name for taxon in direct for name in taxon.scientific}
        common = {name for taxon in direct for name in taxon.names}
        # Two species may share a common name, so that counts only for a row with no scientific one.
        fits = (
            wanted in t.names or t.scientific & scientific or (t.names & common and not t.scientific) for t in self.taxa
        )
        return np.array(list(map(bool, fits)), dtype=bool)


def _taxon(cells: dict[str, str], statuses: Statuses) -> Taxon:
    # USGS's NAS gives the genus in one column, and only the rest of the name under "species".
    genus, rest = cells.pop("genus", ""), cells.get("species", "")
    if genus and rest.islower() and " " not in rest and rest != fold(cells.get("common_name", "")):
        cells = cells | {"species": "", "scientific_name": cells.get("scientific_name") or f"{genus} {rest}"}
    is_none = {name: cell.lower() in MISSING or statuses.says(cell) is False for name, cell in cells.items()}
    lists = [_parts(cell) for name, cell in cells.items() if not is_none[name]]
    if all(len(parts) == 1 for parts in lists):
        return Taxon(cells, [set().union(*(_names_of(parts[0]) for parts in lists))] if lists else [])
    return Taxon(cells, [_names_of(part) for parts in lists for part in parts])


def _parts(cell: str) -> list[str]:
    return [part.strip() for part in BETWEEN.split(cell) if part.strip()] or [cell]


def _names_of(text: str) -> set[str]:
    """Return the whole names in the text for one species.

    >>> sorted(_names_of("Dreissena polymorpha (Pallas, 1771)"), key=len)[0]
    'dreissena polymorpha'
    >>> "milfoil" in _names_of("Milfoil (Myriophyllum spicatum)"), "milfoil" in _names_of("Milfoil (hybrid)")
    (True, False)
    """
    names = {text}
    if authored := AUTHORED.fullmatch(text):
        names.add(authored[1])
    elif (both := BRACKETS.fullmatch(text)) and BINOMIAL.fullmatch(both[2]) and Statuses().says(both[2]) is None:
        names |= {both[1], both[2]}
    return set(map(fold, names))


def _is_near(taxon: Taxon, chosen: Sequence[str]) -> bool:
    return any(
        wanted in name
        or set(words_of(wanted)) <= set(words_of(name))
        or difflib.get_close_matches(name, [wanted], 1, 0.9)
        for name in taxon.names
        for wanted in chosen
    )
