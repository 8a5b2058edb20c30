"""Read raw inspection surveys: a row for each boat, with where it was, and where it came from or goes next."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np

from pyanalytics.errors import InputError, listed, quoted
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.headers import COUNTY
from pyanalytics.inputs.movements.trips import Matching, Trips
from pyanalytics.inputs.movements.unmatched import Unmatched
from pyanalytics.inputs.sites.ids import AMBIGUOUS, UNKNOWN, tally
from pyanalytics.inputs.sites.names import NO_NAME, Name
from pyanalytics.numerics.arrays import Floats, Indices, Mask

QUESTIONS = ("last_site", "next_site")
NEARLY_ALL = 0.9
# An answer with a digit is meant as an id, unless it has a word too, as "Pool 4" has.
WORD = re.compile(r"[^\W\d]{3} | [^\W\d]{3}")


@dataclass(frozen=True)
class Answer:
    """What some rows say that is no site's id: a name, perhaps with places, and the sites that fit."""

    text: str
    places: list[str]
    rows: Indices
    sites: list[int]

    @property
    def is_id(self) -> bool:
        return not self.sites and any(map(str.isdigit, self.text)) and not WORD.search(self.text)


def read_survey(table: TextTable, found: dict[str, int], boats: Floats, matching: Matching) -> Trips:
    """Count a trip from the last site to this one, and another from this one to the next."""
    asked = [question for question in QUESTIONS if question in found]
    sites = {name: matching.index.match(table, found[name]) for name in ("inspection_site", *asked)}
    places = _place_columns(table, found, sites, matching)
    unmatched = {name: _match_names(table, found[name], places[name], sites[name], matching) for name in sites}
    here = sites["inspection_site"]
    for question in asked:
        _report_answers(table, found[question], unmatched[question], boats, matching)
    trips_of_row = np.sum([sites[question] >= 0 for question in asked], axis=0)
    _report_inspections(table, found["inspection_site"], unmatched["inspection_site"], boats * trips_of_row, matching)
    if len(table) and not trips_of_row.any():
        answers = sorted((each for name in asked for each in unmatched[name]), key=lambda each: -len(each.rows))
        raise InputError(
            f"{table.file}: no last or next site is in {matching.index.source}. The commonest answers are "
            f"{listed(dict.fromkeys(each.text for each in answers))}. Give ids, or names that fit one site each."
        )
    table.note("survey", "read as a survey: a trip from each last site, and one to each next site")
    is_arrival = np.repeat([question == "last_site" for question in asked], len(table))
    there, here = np.concatenate([sites[question] for question in asked]), np.tile(here, len(asked))
    origins, destinations = np.where(is_arrival, there, here), np.where(is_arrival, here, there)
    return Trips(origins, destinations, np.tile(boats, len(asked)), is_arrival).usable()


def _answers(table: TextTable, column: int, places: Sequence[int], among: Mask, matching: Matching) -> list[Answer]:
    """Group some rows by what they say, in the order of the file."""
    if not len(rows := np.flatnonzero(among)):
        return []
    columns = [table.columns[at] for at in (column, *places)]
    codes = np.stack([cells.codes[rows] for cells in columns])
    order = np.lexsort(codes)
    groups = np.split(rows[order], np.flatnonzero(np.diff(codes[:, order]).any(axis=0)) + 1)
    answers = []
    for group in sorted(groups, key=lambda group: int(group[0])):
        text, *within = (table.cell(group[0], at) for at in (column, *places))
        within = [place for place in within if not NO_NAME.fullmatch(Name.of(place).core)]
        answers.append(Answer(text, within, group, matching.names.candidates(text, within)))
    return answers


def _place_columns(
    table: TextTable, found: Mapping[str, int], sites: Mapping[str, Indices], matching: Matching
) -> dict[str, list[int]]:
    """Find the columns that say in which county or state each of a row's sites is."""
    places = {
        name: [found[key] for level in ("county", "state") if (key := name.replace("site", level)) in found]
        for name in sites
    }
    free = [at for at in table.find_all(*COUNTY, "region") if at not in found.values()]
    if free and any((matched == UNKNOWN).any() for matched in sites.values()):
        # A plain "county" belongs to the site that it agrees with most often. On a tie, that is the inspection's.
        shares = {name: _agreement(table, found[name], free[0], sites[name], matching) for name in sites}
        owner = max(shares, key=lambda name: shares[name])
        # A survey knows its own place, so a column that often misses it is that of the answer before it.
        before = [name for name in QUESTIONS if found.get(name) == free[0] - 1 and shares[name] > 0.5]
        owner = before[0] if before and shares["inspection_site"] < NEARLY_ALL else owner
        if shares[owner] > 0.5 and owner.replace("site", "county") not in found:
            places[owner].append(free[0])
            has_rival = owner in QUESTIONS and any(shares[name] > 0.5 for name in shares if name != owner)
            message = f"column {quoted(table.headers[free[0]])} was read as the place of {table.headers[found[owner]]}"
            message += "; if it is not, name it inspection_county, last_county or next_county" * has_rival
            table.note("county_column", message, warn=has_rival)
    # If the sites have counties, one that has no site is still a county, and its Mud Lake is none of ours.
    sure = [at for name, at in found.items() if name.endswith("county") and matching.names.has_counties]
    return {
        name: [at for at in places[name] if at in sure or _is_usable(table, at, sites[name], matching)]
        for name in sites
    }


def _agreement(table: TextTable, column: int, county: int, sites: Indices, matching: Matching) -> float:
    """Return the share of rows whose county has their site, among those that have a county and a known site."""
    agree = total = 0
    for answer in _answers(table, column, [county], np.ones(len(table), dtype=bool), matching):
        site = int(sites[answer.rows[0]])
        if answer.places and (possible := [site] if site >= 0 else matching.names.candidates(answer.text)):
            total += len(answer.rows)
            agree += len(answer.rows) * (not matching.names.within(answer.places[0]).isdisjoint(possible))
    return agree / max(total, 1)


def _is_usable(table: TextTable, column: int, sites: Indices, matching: Matching) -> bool:
    """Say whether a column names any place that the sites are known to be in."""
    given = [place for place, _, _ in table.groups(column, sites == UNKNOWN) if place]
    if any(map(matching.names.within, given)):
        return True
    if given:
        message = (
            f"column {quoted(table.headers[column])} was not used to tell names apart, as no site is in "
            f"{listed(given, 3)}; give the sites a county or state column that is spelled alike"
        )
        table.note("unused_places", message, warn=True)
    return False


def _match_names(
    table: TextTable, column: int, places: Sequence[int], sites: Indices, matching: Matching
) -> list[Answer]:
    """Fill in the `sites` of the rows whose name fits just one. Return the other answers."""
    unmatched = []
    for answer in _answers(table, column, places, sites == UNKNOWN, matching):
        if len(answer.sites) == 1:
            sites[answer.rows] = answer.sites[0]
            message = f"name {quoted(answer.text)} was read as site {quoted(matching.index.ids[answer.sites[0]])}"
            table.note("named_site", message, answer.rows[0], len(answer.rows))
        else:
            sites[answer.rows] = AMBIGUOUS if answer.sites else UNKNOWN
            unmatched.append(answer)
    return unmatched


def _rows_of(table: TextTable, answers: Sequence[Answer]) -> Mask:
    marked = np.zeros(len(table), dtype=bool)
    for answer in answers:
        marked[answer.rows] = True
    return marked


def _report_answers(table: TextTable, column: int, answers: list[Answer], boats: Floats, matching: Matching) -> None:
    name = table.headers[column]
    matching.unknown(table, column, _rows_of(table, [answer for answer in answers if answer.is_id]), boats)
    unknown = _rows_of(table, [answer for answer in answers if not answer.sites and not answer.is_id])
    for group in tally(table, column, unknown, boats):
        kind, said = ("unknown", f"{quoted(group.value)}, not a site") if group.value else ("blank", "blank")
        message = f"{name} is {said}, so no trip was counted for it"
        table.note(f"{kind}_answer", message, group.row, group.rows, group.boats, warn=bool(group.value))
    for answer in answers:
        if answer.sites:
            message = f"{_doubt(table, column, answer, matching)}, so no trip was counted for it; add its county or id"
            table.note("ambiguous_answer", message, answer.rows[0], len(answer.rows), _sum(boats, answer), warn=True)
        _list_unmatched(table, column, answer, boats, matching)


def _report_inspections(
    table: TextTable, column: int, answers: list[Answer], boats: Floats, matching: Matching
) -> None:
    """The place of an inspection is no boater's answer, so it falls under the rule for unknown sites."""
    matching.unknown(table, column, _rows_of(table, [answer for answer in answers if not answer.sites]), boats)
    problems = []
    for answer in answers:
        if answer.sites and matching.drop:
            message = f"trips were left out because {_doubt(table, column, answer, matching)}"
            table.note("unknown_site", message, answer.rows[0], len(answer.rows), _sum(boats, answer), warn=True)
        elif answer.sites:
            problems.append(
                f"{table.where(answer.rows[0])}: {_doubt(table, column, answer, matching)}. Give its id or a column "
                "inspection_county, or pass --unknown-sites drop."
            )
        _list_unmatched(table, column, answer, boats, matching)
    table.report.refuse(problems, len(problems), table.file)


def _doubt(table: TextTable, column: int, answer: Answer, matching: Matching) -> str:
    ids = (matching.index.ids[site] for site in answer.sites)
    return f"{table.named(answer.rows[0], column)} could be any of {listed(ids)}"


def _sum(boats: Floats, answer: Answer) -> float:
    return float(np.nansum(boats[answer.rows]))


def _list_unmatched(table: TextTable, column: int, answer: Answer, boats: Floats, matching: Matching) -> None:
    if answer.text:
        namesakes = answer.sites or matching.names.candidates(answer.text)
        matching.unmatched.append(
            Unmatched(
                file=PurePath(table.file).name,
                answer=answer.text,
                place_given=", ".join(answer.places) or None,
                rows=len(answer.rows),
                boats=_sum(boats, answer),
                why_unmatched="several sites" if answer.sites else "not in that place" if namesakes else "no site",
                possible_sites=[matching.index.ids[site] for site in namesakes],
                line=int(table.lines[answer.rows[0]]),
            )
        )
