"""Find what a list's further columns say against a record: that nothing was found, or that its position is vague."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pyanalytics.inputs.cells import values
from pyanalytics.inputs.cells.spelling import words_of
from pyanalytics.inputs.cells.statuses import ABSENT, GONE
from pyanalytics.inputs.cells.values import MISSING, NO, YES
from pyanalytics.inputs.cells.years import NO_YEAR, read_years
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.numerics.arrays import Mask

# These patterns are for a header's words, in lower case and without the spaces between them.
ABSENCE_FLAG = re.compile(
    rf"(is|was|species)?({GONE.pattern}|absent|absence|negative|not(found|detected|present|observed)|no(ne)?detect\w*)"
    r"(flag|record|survey|report|data|result|observation|yn)?"
)
_WHEN = "(years?|yrs?|dates?)"
_FOUND = "(detect|found|observ|confirm|infest|present|discover|seen|verif|establish)"
WHEN_FOUND = re.compile(f"{_WHEN}.*{_FOUND}|{_FOUND}.*{_WHEN}|^(first|last){_FOUND}")
WHEN_GONE = re.compile(rf"{_WHEN}?(of)?({GONE.pattern}|eradication|extirpation|delisting)({_WHEN}|on|in)?")
# Under these, a no or a count of 0 may say that the species was not there.
ASKS_IF_THERE = re.compile(rf"{_FOUND}|positive|count$|quantity|abundance|density")
OBSCURED = re.compile("obscur|geoprivacy|generali[sz]|withheld|fuzz|maskedcoord")
UNCERTAINTY = re.compile("uncertainty|accuracy|(coord|position|location|gps|horizontal)[a-z]*error")
ABOUT_POSITION = re.compile("accura|precis|centroid|georef|coord|position|locat.*(type|method|quality)|^issues?$")
KM_PER_UNIT = {r"km|kilomet(er|re)s": 1.0, r"ft|feet": 0.0003048, r"mi|miles": 1.609344}

# These are for cells.
NEVER = rf"(?i)^(none|never|nil|no$|not yet|{ABSENT.pattern})\b"
WIDE_AREA = r"(county|state|province|country|town|township|city|huc ?\d*|watershed|drainage|zip|grid)"
# A position is taken as it is up to this uncertainty, however small --match-within is.
LEAST_UNCERTAINTY_KM = 1.0


@dataclass(frozen=True)
class Caveat:
    """Some `rows` whose cell in `column` speaks against them, and whether that `excludes` them.

    `reason` ends the warning: it says why, and what to do if that is wrong.
    """

    kind: str
    column: int
    rows: Mask
    excludes: bool
    reason: str


def without(rows: Mask, caveats: Iterable[Caveat]) -> Mask:
    """Take the rows that some caveats exclude out of `rows`."""
    for caveat in caveats:
        rows = rows & ~caveat.rows if caveat.excludes else rows
    return rows


def _columns(table: TextTable, fits: Callable[[str], object]) -> list[int]:
    return [at for at, header in enumerate(table.headers) if fits("".join(words_of(header)))]


def _rows(table: TextTable, column: int, is_so: Mask) -> Mask:
    return is_so[table.columns[column].codes]


def without_absence_flags(table: TextTable, among: Mask) -> Mask:
    """Leave out the rows that say yes in a column such as "Eradicated", or EDDMapS's "negative"."""
    for column in _columns(table, ABSENCE_FLAG.fullmatch):
        is_flagged = among & _rows(table, column, table.columns[column].among([*YES, "x"]))
        for _, row, rows in table.groups(column, is_flagged):
            table.note("absent", f"a record with {table.named(row, column)} does not infest", row, rows)
        among = among & ~is_flagged
    return among


def eradication_columns(table: TextTable) -> list[int]:
    return _columns(table, WHEN_GONE.fullmatch)


def record_caveats(
    table: TextTable, among: Mask, taken: Collection[int], dated: Sequence[int], as_of: int | None
) -> list[Caveat]:
    """Check the columns that are not `taken`, and the `dated` ones that give each record's year."""
    caveats, settled = [], np.zeros(len(table), dtype=bool)
    for column in eradication_columns(table):
        years = read_years(table, [column])
        reason = "the species was gone by then; if it came back, add a record of that"
        caveats.append(Caveat("eradicated", column, (years != NO_YEAR) & (years <= (as_of or np.inf)), True, reason))
        settled |= years != NO_YEAR
    found_in = _columns(table, WHEN_FOUND.search)
    for column in found_in:
        # A lake that was listed, or a record that was dated, may just not have been confirmed.
        others = [at for at in dated if re.search("(?i)list|confirm|verif", table.headers[at] + table.headers[column])]
        has_no_year = read_years(table, [*found_in, *others]) == NO_YEAR
        never = _rows(table, column, table.columns[column].matching(NEVER)) & has_no_year
        caveats.append(Caveat("never_found", column, never, True, "it was never found there; if it was, give the year"))
        settled |= never
    reason = "that column is no status that we know; if it is one, map it to status under [columns.infestations]"
    for column, (header, cells) in enumerate(zip(table.headers, table.columns, strict=True)):
        denies, key = cells.matching(rf"(?i)^({ABSENT.pattern})\b"), "".join(words_of(header))
        if re.search("eradicat|extirpat|eliminated|delist|absen|negative", key):
            denies = ~cells.among([*NO, *MISSING])
        elif ASKS_IF_THERE.search(key) or column in dated:
            denies |= cells.among([*NO, "none", "never"])
        if column not in taken or column in dated:
            caveats.append(Caveat("unread_status", column, denies[cells.codes] & ~settled, False, reason))
    return _among(caveats, among)


def position_caveats(table: TextTable, among: Mask, within_km: float) -> list[Caveat]:
    """Check the columns in which iNaturalist, GBIF, USGS NAS and their like say how exact a position is."""
    excluding = _among(_vague_positions(table, max(within_km, LEAST_UNCERTAINTY_KM)), among)
    reason = "the position may lie at another water; check it, or give the site's id"
    rough = r"(?i)centroid|\bcent(er|re)\b|approx|estimated|\bpoor\b|imprecise|inaccurate|uncertain"
    warning = [
        Caveat("rough_position", at, _rows(table, at, table.columns[at].matching(rough)), False, reason)
        for at in _columns(table, ABOUT_POSITION.search)
    ]
    return excluding + _among(warning, without(among, excluding))


def _vague_positions(table: TextTable, most_km: float) -> Iterator[Caveat]:
    remedy = "if it is of that site, give the site's id"
    for column in _columns(table, OBSCURED.search):
        cells = table.columns[column]
        is_hidden = cells.among(YES) | cells.matching("(?i)obscured|private|generali[sz]|coordinate|rounded")
        reason = f"its position was moved on purpose; {remedy}"
        yield Caveat("obscured_position", column, _rows(table, column, is_hidden), True, reason)
    for column in _columns(table, UNCERTAINTY.search):
        unit = words_of(re.sub("(?<=[a-z])(?=[A-Z])", " ", table.headers[column]))[-1]
        km = next((km for pattern, km in KM_PER_UNIT.items() if re.fullmatch(pattern, unit)), 0.001)
        is_wide = values.sure_numbers(table, column) * km > most_km
        reason = f"its position is uncertain by more than {most_km:g} km; {remedy}"
        yield Caveat("uncertain_position", column, _rows(table, column, is_wide), True, reason)
    about_position = _columns(table, ABOUT_POSITION.search)
    for column, cells in enumerate(table.columns):
        centre = "(centroid|cent(er|re))" if column in about_position else "centroid"
        is_centre = cells.matching(rf"(?i)\b{WIDE_AREA}[ _-]{centre}|{centre} of (the )?{WIDE_AREA}\b")
        if column in about_position and "source" not in table.headers[column].lower():
            is_centre |= cells.matching(rf"(?i)^{WIDE_AREA}([ -]level)?$")
        reason = f"its position is the centre of a wide area; {remedy}"
        yield Caveat("area_centre", column, _rows(table, column, is_centre), True, reason)


def _among(caveats: Iterable[Caveat], among: Mask) -> list[Caveat]:
    """Keep the caveats that concern some of the rows, and let the first that excludes a row speak for it."""
    kept = []
    for caveat in caveats:
        if (rows := caveat.rows & among).any():
            kept.append(replace(caveat, rows=rows))
            among = without(among, kept[-1:])
    return kept
