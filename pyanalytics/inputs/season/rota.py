"""Read shifts that are defined by days, dates and times."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import TypeVar

from pyanalytics.errors import InputError, quoted
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.season.periods import a_day_later, dates_of_year, times_of_day, weekdays_of
from pyanalytics.inputs.season.times import DAY, shown

T = TypeVar("T")
OF_A_ROTA = ("days", "dates", "times", "start")


@dataclass(frozen=True)
class Rule:
    """Some hours that belong to a shift. Dates are 100 × month + day, and weekdays count from 1 for Monday."""

    shift: str
    weekdays: list[int]
    first_day: int
    last_day: int
    first_second: int
    last_second: int

    def overlaps(self, other: "Rule") -> bool:
        return (
            not set(self.weekdays).isdisjoint(other.weekdays)
            and max(self.first_day, other.first_day) <= min(self.last_day, other.last_day)
            and max(self.first_second, other.first_second) < min(self.last_second, other.last_second)
        )


def is_rota(found: Mapping[str, int]) -> bool:
    """Say whether a file of shifts gives their times, and not their shares."""
    return "share" not in found and any(name in found for name in OF_A_ROTA)


def read_rota(table: TextTable, found: Mapping[str, int]) -> list[Rule]:
    """Return the rules in the order of the file. Rows of one name are one shift, and a blank cell sets no limit."""
    if not len(table):
        raise InputError(f"{table.file}: there is a header, but no shift.")
    table.refuse(table.columns[found["shift"]].among([""]), found["shift"], "is blank. Give each shift a name.")
    rules: list[tuple[int, Rule]] = []
    spellings: dict[str, str] = {}
    for row in range(len(table)):
        name = table.cell(row, found["shift"])
        with table.report.collecting():
            rules += [(row, rule) for rule in _rules(table, found, row, spellings.setdefault(name.casefold(), name))]
    table.report.problems += [
        f"{table.where(row)}: {quoted(rule.shift)} overlaps {quoted(earlier.shift)} on {table.line(above)}, from "
        f"{shown(max(rule.first_second, earlier.first_second))}. An hour can belong to only one shift."
        for (above, earlier), (row, rule) in combinations(rules, 2)
        if rule.overlaps(earlier)
    ]
    return [rule for _, rule in rules]


def _rules(table: TextTable, found: Mapping[str, int], row: int, name: str) -> Iterator[Rule]:
    def read(parse: Callable[[str], T], *columns: str) -> T:
        text = " to ".join(filter(None, (table.cell(row, found[column]) for column in columns if column in found)))
        try:
            return parse(text)
        except ValueError as expected:
            raise InputError(f"{table.where(row)}: {quoted(text)} is not {expected}.") from None

    weekdays = read(weekdays_of, "days")
    start, end = read(times_of_day, "times") if "times" in found else read(times_of_day, "start", "end")
    if DAY + end - start > DAY / 2 and end < start:
        raise InputError(f"{table.where(row)}: {quoted(name)} ends before it starts. Add AM and PM, or use 24 hours.")
    for first, last in read(dates_of_year, "dates"):
        yield Rule(name, weekdays, first, last, start, end if start < end else DAY)
        if end < start:
            next_days = [day % 7 + 1 for day in weekdays]
            yield from (Rule(name, next_days, *dates, 0, end) for dates in a_day_later(first, last))
