"""Decide which rows of a list say that a species infests: by their species, their status and their year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pyanalytics.errors import InputError, did_you_mean, listed, quoted
from pyanalytics.inputs.cells.statuses import Statuses, rows_saying_gone
from pyanalytics.inputs.cells.values import MISSING, note_blanked_errors
from pyanalytics.inputs.cells.years import NO_YEAR, read_years
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.infestations.caveats import Caveat, record_caveats, without, without_absence_flags
from pyanalytics.inputs.infestations.species import NAME_COLUMNS, Taxa
from pyanalytics.inputs.report import Report
from pyanalytics.numerics.arrays import Indices, Mask


@dataclass(frozen=True)
class ListedRows:
    """What each row of a list says of one species.

    A row `is_about` the species if it names it and is not after the year asked. It `infests` unless it records an
    absence or one of the `caveats` excludes it.
    """

    is_about: Mask
    infests: Mask
    years: Indices
    caveats: Sequence[Caveat]


def find_listed(
    table: TextTable,
    found: Mapping[str, int],
    status_columns: Sequence[int],
    species: Sequence[str],
    statuses: Statuses,
) -> tuple[dict[str, ListedRows], int | None]:
    """Return the rows of each species, and the latest year of any listing."""
    dated, as_of = [found[name] for name in ("year", "date") if name in found], statuses.as_of
    years = read_years(table, dated)
    for column in dated:
        note_blanked_errors(table, column, np.ones(len(table.columns[column].values), dtype=bool))
    selections = _selections(table, found, status_columns, species, statuses)
    # A status column that is named as the species is that species' own.
    shared = [column for column in status_columns if all(column != own for _, own in selections.values())]

    def infesting(table: TextTable, rows: Mask) -> Mask:
        for column in shared:
            table.refuse_unsaved(column)
            rows = statuses.of_records(table, column, rows)
        return without_absence_flags(table, rows)

    listed_rows = {}
    for name, (rows, own) in selections.items():
        own_years = years
        if own is not None:
            # A species' own column may hold the year of its listing in place of a yes, or that of its eradication.
            own_years = np.where(rows_saying_gone(table, own), years, read_years(table, [own, *dated]))
        rows = _by_year(table, rows, own_years, as_of)
        infests = infesting(table, rows if own is None else statuses.of_records(table, own, rows, blank_infests=False))
        # Where each species has a column, the other columns may be about another species.
        caveats = (
            record_caveats(table, infests, [*found.values(), *status_columns], dated, as_of) if own is None else []
        )
        infests = without(infests, caveats)
        if as_of is not None:
            for cell, row, count in table.groups(dated[0], infests & (own_years == NO_YEAR)):
                message = f"{quoted(cell)} is no year, so the row counted as listed by {as_of}"
                table.note("no_year", message, row, count, warn=True)
        listed_rows[name] = ListedRows(rows, infests, own_years, caveats)
    latest = [rows.years[rows.infests] for rows in listed_rows.values()]
    if all(own is None for _, own in selections.values()):
        latest.append(years[infesting(replace(table, report=Report()), years <= (as_of or np.inf))])
    return listed_rows, int(np.concatenate(latest).max(initial=NO_YEAR)) or None


def _by_year(table: TextTable, rows: Mask, years: Indices, as_of: int | None) -> Mask:
    is_later = rows & (years > (as_of or np.inf))
    later, first, counts = np.unique(years[is_later], return_index=True, return_counts=True)
    for year, row, count in zip(later, np.flatnonzero(is_later)[first], counts, strict=True):
        table.note("listed_later", f"a listing of {year} was left out, as it is after {as_of}", row, count)
    return rows & ~is_later


def _selections(
    table: TextTable,
    found: Mapping[str, int],
    status_columns: Sequence[int],
    species: Sequence[str],
    statuses: Statuses,
) -> dict[str, tuple[Mask, int | None]]:
    """Give each species the rows that may list it, and its own yes/no column if it has one."""
    every_row = np.ones(len(table), dtype=bool)
    taxa = Taxa.read(table, found, statuses) if found.keys() & NAME_COLUMNS else None
    species = species or [taxa.only_species() if taxa else "infested"]
    selections: dict[str, tuple[Mask, int | None]] = {}
    for name in species:
        if taxa and (rows := taxa.rows_of(name)).any():
            selections[name] = rows, None
        elif (column := table.find(name)) is not None and (not taxa or column not in found.values()):
            table.refuse_unsaved(column)
            selections[name] = every_row, column
    missing = [name for name in species if name not in selections]
    if taxa and missing:
        raise InputError(*map(taxa.absence, missing))
    if taxa and (named := [name for name, (_, column) in selections.items() if column is None]):
        taxa.note_others(named)
    if missing:
        _check_unnamed(table, missing, len(species), [*found.values(), *status_columns], statuses)
    return selections or {species[0]: (every_row, None)}


def _check_unnamed(table: TextTable, missing: Sequence[str], asked: int, taken: list[int], statuses: Statuses) -> None:
    """Warn that a list with no species column counts whole, or refuse it if a yes/no column may be the species."""
    answers = [
        header
        for at, header in enumerate(table.headers)
        if header and at not in taken
        if (cells := [cell for cell in table.columns[at].values.to_pylist() if cell.lower() not in MISSING])
        if None not in map(statuses.says, cells)
    ]
    if asked > 1 or did_you_mean(missing[0], answers):
        remedy = "Give each species a yes/no column, or add a column of species or map it under [columns.infestations]."
        raise InputError(*(table.missing(name, remedy) for name in missing))
    message = f"there is no species column, so every row counted as {quoted(missing[0])}"
    if answers:
        message += f"; if a yes/no column ({listed(answers)}) is the species, name it with --infested"
    table.note("no_species", message, warn=True)
