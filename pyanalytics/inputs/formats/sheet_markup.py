"""Find in a sheet's XML what openpyxl's row reader does not tell: merged cells, and formulas never worked out."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from openpyxl.utils.cell import coordinate_to_tuple

OF_INTEREST = re.compile(rb"[<:](f|mergeCell)[\s/>]")


@dataclass(frozen=True, order=True)
class Block:
    """Merged cells. Rows and columns count from 1, and both ends belong to it."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Markup:
    """`unsaved` holds, by row, the columns whose formula has no saved value."""

    merged: list[Block] = field(default_factory=list)
    unsaved: dict[int, list[int]] = field(default_factory=dict)


def read_markup(xml: bytes, awaits_calculation: bool) -> Markup:
    """Scan a sheet. In a workbook that `awaits_calculation`, a program may have saved 0 for every formula."""
    if not OF_INTEREST.search(xml):
        return Markup()
    scan, parser = _Scan(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = scan.start, scan.end, scan.text
    parser.Parse(xml, True)
    markup = Markup(sorted(scan.merged))
    are_placeholders = awaits_calculation and not scan.has_results
    for row, column in scan.unsaved + (scan.zeros if are_placeholders else []):
        markup.unsaved.setdefault(row, []).append(column)
    return markup


class _Scan:
    def __init__(self) -> None:
        self.merged: list[Block] = []
        self.unsaved: list[tuple[int, int]] = []
        self.zeros: list[tuple[int, int]] = []
        self.has_results = self._is_formula = self._is_text = False
        self._row = self._column = 0
        self._value: str | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        match tag.rpartition(":")[2]:
            case "row":
                self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            case "c":
                self._column = coordinate_to_tuple(attributes["r"])[1] if "r" in attributes else self._column + 1
                self._is_formula, self._is_text, self._value = False, attributes.get("t") in ("str", "inlineStr"), None
            case "f":
                self._is_formula = True
            case "v" | "is":
                self._value = ""
            case "mergeCell":
                corners = attributes["ref"].split(":")
                self.merged.append(Block(*coordinate_to_tuple(corners[0]), *coordinate_to_tuple(corners[-1])))

    def text(self, text: str) -> None:
        if self._is_formula and self._value is not None:
            self._value += text.strip()

    def end(self, tag: str) -> None:
        if not self._is_formula or tag.rpartition(":")[2] != "c":
            return
        # A formula that gives empty text has been worked out.
        if self._value is None or not (self._value or self._is_text):
            self.unsaved.append((self._row, self._column))
        elif self._value == "0":
            self.zeros.append((self._row, self._column))
        else:
            self.has_results = True
