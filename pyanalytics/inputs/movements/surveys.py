"""Read raw inspection surveys: a row for each boat, with where it was, and where it came from or goes next."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np

from pyanalytics.errors import InputError, listed, quoted
from pyanalytics.inputs.formats.columns import Column
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.movements.answers import Water, waters_in
from pyanalytics.inputs.movements.survey_places import HERE, PlaceColumn, SurveyPlaces, alike_rows
from pyanalytics.inputs.movements.trips import Matching, Trips
from pyanalytics.inputs.movements.unmatched import Unmatched
from pyanalytics.inputs.sites.ids import UNKNOWN
from pyanalytics.numerics.arrays import Floats, Indices, Mask

QUESTIONS = ("last_site", "next_site")


@dataclass(frozen=True)
class Mention:
    """A water, and the rows that name it in the same words in one column."""

    water: Water
    column: int
    rows: Indices


@dataclass(frozen=True)
class Answers:
    """A column's answers: each pair of a row and a site that it names, and the waters that fit no site or several."""

    rows: Indices
    sites: Indices
    unmatched: list[Mention]

    def site_of_each(self, rows: int) -> Indices:
        """Return each row's site, or UNKNOWN, for a column in which no row names several."""
        sites = np.full(rows, UNKNOWN)
        sites[self.rows] = self.sites
        return sites


def read_survey(table: TextTable, found: Mapping[str, int], boats: Floats, matching: Matching) -> Trips:
    """Count a trip from each last site to this one, and another from this one to each next site.

    `found` says where our columns are, and `boats` how many boats each row stands for. The text of an answer is read
    once, however many rows repeat it.
    """
    asked = [question for question in QUESTIONS if question in found]
    inspections, *answers = _read_columns(table, found, [HERE, *asked], matching)
    rows, there = np.concatenate([each.rows for each in answers]), np.concatenate([each.sites for each in answers])
    for each in answers:
        _report_answers(table, each.unmatched, boats, matching)
    _report_inspections(table, inspections.unmatched, boats * np.bincount(rows, minlength=len(table)), matching)
    if len(table) and not len(rows):
        raise InputError(_no_trips(table, [mention for each in answers for mention in each.unmatched], matching))
    table.note("survey", "read as a survey: a trip from each last site, and one to each next site")
    here = inspections.site_of_each(len(table))
    is_arrival = np.repeat([question == "last_site" for question in asked], [len(each.rows) for each in answers])
    origins, destinations = np.where(is_arrival, there, here[rows]), np.where(is_arrival, here[rows], there)
    return Trips(origins, destinations, boats[rows], is_arrival).usable()


def inspection_sites(table: TextTable, found: Mapping[str, int], matching: Matching) -> Indices:
    """Return each row's `inspection_site`, under the rule for unknown sites. A row that has none gets UNKNOWN."""
    (inspections,) = _read_columns(table, found, [HERE], matching)
    _report_inspections(table, inspections.unmatched, np.ones(len(table)), matching)
    return inspections.site_of_each(len(table))


def _read_columns(
    table: TextTable, found: Mapping[str, int], names: Sequence[str], matching: Matching
) -> list[Answers]:
    # Which waters a plain "county" goes with depends on all of them, even if only one column is asked for.
    by_id = {name: matching.index.match(table, found[name]) for name in (HERE, *QUESTIONS) if name in found}
    by_name = {name: _given_by_name(table, found[name], sites, matching) for name, sites in by_id.items()}
    # Staff know which site they are at, so there an id needs no check against a county.
    by_name[HERE] = by_id[HERE] == UNKNOWN
    places = SurveyPlaces(table, found, by_name, matching).columns()
    return [
        _read_answers(table, found[name], by_id[name], by_name[name], places[name], matching, name != HERE)
        for name in names
    ]


def _given_by_name(table: TextTable, column: int, by_id: Indices, matching: Matching) -> Mask:
    cells = table.columns[column]
    is_name = np.array(list(map(matching.is_id_and_name, cells.values.to_pylist())), dtype=bool)
    return np.asarray((by_id == UNKNOWN) | ((by_id >= 0) & is_name[cells.codes]))


def _read_answers(
    table: TextTable,
    column: int,
    by_id: Indices,
    by_name: Mask,
    places: Sequence[PlaceColumn],
    matching: Matching,
    allows_several: bool,
) -> Answers:
    rows = [np.flatnonzero((by_id >= 0) & ~by_name)]
    sites, unmatched = [by_id[rows[0]]], []
    for group in alike_rows(table, [column, *(place.at for place in places)], by_name):
        text = table.cell(group[0], column)
        waters = waters_in(text, list(filter(None, (place.place(table, group[0]) for place in places))), matching)
        if len(waters) > 1 and not allows_several:
            waters = [Water(text)]
        elif len(waters) > 1:
            message = f"{table.named(group[0], column)} was read as {len(waters)} waters"
            table.note("several_waters", message, group[0], len(group))
        for water in waters:
            if len(water.sites) == 1:
                rows.append(group)
                sites.append(np.full(len(group), water.sites[0]))
                _note_match(table, Mention(water, column, group), matching)
            else:
                unmatched.append(Mention(water, column, group))
    order = np.argsort(np.concatenate(rows), kind="stable")
    return Answers(np.concatenate(rows)[order], np.concatenate(sites)[order], unmatched)


def _note_match(table: TextTable, mention: Mention, matching: Matching) -> None:
    water, row, rows = mention.water, mention.rows[0], len(mention.rows)
    site_id = quoted(matching.index.ids[water.sites[0]])
    if not matching.index.knows(water.text):
        matching.note_name(table, mention.column, water.text, water.sites[0], row, rows)
    elif matching.is_id_and_name(water.text) and len(alike := matching.names.candidates(water.text, water.places)) > 1:
        message = f"{quoted(water.text)} was read as the id {site_id}, but as a name it {matching.any_of(alike)}"
        table.note("id_or_name", f"{message}; give the sites ids that tell them apart", row, rows, warn=True)
    if water.unread:
        message = (
            f"{table.named(row, mention.column)} was read as site {site_id}, and {listed(water.unread)} as a remark; "
            "if that is another place, put it in a column last_county or next_county"
        )
        table.note("remark", message, row, rows, warn=True)


def _report_answers(table: TextTable, mentions: Sequence[Mention], boats: Floats, matching: Matching) -> None:
    ids = [mention for mention in mentions if mention.water.is_id and not matching.knows(mention.water.text)]
    _refuse_or_drop(table, ids, boats, matching)
    for mention in mentions:
        water, name = mention.water, table.headers[mention.column]
        said, kind, remedy = f"{name} {quoted(water.text)}", "unknown_answer", ""
        if not water.text:
            cause, kind = f"{name} is blank", "blank_answer"
        elif water.sites:
            cause, kind, remedy = f"{said} {matching.any_of(water.sites)}", "ambiguous_answer", "; add its county or id"
        elif matching.knows(water.text):
            cause, kind = f"{said} is no site in {listed(water.places)}", "answer_elsewhere"
        else:
            cause = f"{name} is {quoted(water.text)}, not a site"
        if kind != "unknown_answer" or not water.is_id:
            message, lost = f"{cause}, so no trip was counted for it{remedy}", _boats_of(mention, boats)
            table.note(kind, message, mention.rows[0], len(mention.rows), lost, warn=bool(water.text))
        _list_unmatched(table, mention, boats, matching)


def _report_inspections(table: TextTable, mentions: Sequence[Mention], boats: Floats, matching: Matching) -> None:
    """Apply the rule for unknown sites. The place of an inspection is recorded by staff, so it should be a site."""
    _refuse_or_drop(table, [each for each in mentions if not matching.knows(each.water.text)], boats, matching)
    problems = []
    for mention in mentions:
        water, row = mention.water, mention.rows[0]
        if matching.knows(water.text):
            fault = matching.any_of(water.sites) if water.sites else f"is no site in {listed(water.places)}"
            cause = f"{table.named(row, mention.column)} {fault}"
            if matching.drop:
                message, lost = f"trips were left out because {cause}", _boats_of(mention, boats)
                table.note("unknown_site", message, row, len(mention.rows), lost, warn=True)
            else:
                problems.append(f"{table.where(row)}: {cause}. Give its id, or its county under inspection_county.")
        _list_unmatched(table, mention, boats, matching)
    table.report.refuse(problems, len(problems), table.file)


def _refuse_or_drop(table: TextTable, mentions: Sequence[Mention], boats: Floats, matching: Matching) -> None:
    """Apply the rule for unknown sites to some waters of one column, as if each had rows of its own."""
    if mentions:
        rows = np.concatenate([mention.rows for mention in mentions])
        whose = np.repeat(np.arange(len(mentions)), [len(mention.rows) for mention in mentions])
        order = np.argsort(rows, kind="stable")
        cells = Column.of([mention.water.text for mention in mentions]).take(whose[order])
        header = table.headers[mentions[0].column]
        waters = replace(table, headers=(header,), columns=(cells,), lines=table.lines[rows[order]])
        matching.unknown(waters, 0, np.ones(len(rows), dtype=bool), boats[rows[order]])


def _no_trips(table: TextTable, mentions: Sequence[Mention], matching: Matching) -> str:
    waters = [mention.water for mention in sorted(mentions, key=lambda mention: -len(mention.rows))]
    commonest = listed(dict.fromkeys(", ".join([water.text, *water.places]) for water in waters))
    return (
        f"{table.file}: no last or next site is in {matching.index.source}. The commonest answers are {commonest}. "
        "Give ids, or names that fit one site each. If the answers give a county or state, the sites need one too."
    )


def _boats_of(mention: Mention, boats: Floats) -> float:
    return float(np.nansum(boats[mention.rows]))


def _list_unmatched(table: TextTable, mention: Mention, boats: Floats, matching: Matching) -> None:
    if (water := mention.water).text:
        namesakes = water.sites or matching.candidates(water.text)
        matching.unmatched.append(
            Unmatched(
                file=PurePath(table.file).name,
                answer=water.text,
                place_given=", ".join(water.places) or None,
                rows=len(mention.rows),
                boats=_boats_of(mention, boats),
                why_unmatched="several sites" if water.sites else "not in that place" if namesakes else "no site",
                possible_sites=[matching.index.ids[site] for site in namesakes],
                line=int(table.lines[mention.rows[0]]),
            )
        )
