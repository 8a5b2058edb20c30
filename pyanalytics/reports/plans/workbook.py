"""A plan as a workbook: a summary, the roster as a grid, and its lines as data."""

import io
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from pyanalytics.options.outputs import FORMULA_STARTS
from pyanalytics.planning.provenance import ESTIMATED
from pyanalytics.planning.results import Plan
from pyanalytics.reports.blocks import Grid, printable
from pyanalytics.reports.plans.grid import by_ramp, roster_grid
from pyanalytics.reports.plans.verdict import headline, title

SHARE, WHOLE, CENTS = "0.0%", "#,##0", "#,##0.00"
SUMMARY_WIDTHS = (46, 14, 14, 14)
WIDEST_COLUMN = 40
LINE_HEIGHT = 15


def as_workbook(plan: Plan, lines: Grid) -> bytes:
    """`lines` holds the rows and columns of the plan's CSV."""
    book = Workbook()
    _summary(book.worksheets[0], plan)
    if plan.hours is not None:
        totals = ["hours", "last_season", "change", "boats", "records"]
        grid = roster_grid(plan, by_ramp(plan), ["site_id", "name", "ramp"], totals)
        _table(book.create_sheet("Roster"), grid, WHOLE)
    _table(book.create_sheet("Stations" if plan.hours is None else "Lines"), lines, "General")
    for sheet in book.worksheets:
        sheet.sheet_properties.pageSetUpPr, sheet.page_setup.fitToHeight = PageSetupProperties(fitToPage=True), 0
    book.save(content := io.BytesIO())
    return content.getvalue()


def _summary(sheet: Worksheet, plan: Plan) -> None:
    sheet.title = "Summary"
    for at, width in enumerate(SUMMARY_WIDTHS, start=1):
        sheet.column_dimensions[get_column_letter(at)].width = width
    rows: list[tuple[Sequence[Any], str]] = [([title(plan)], ""), *(([line], "") for line in headline(plan)), ([], "")]
    figures: dict[str, tuple[Any, ...]] = {
        "Stations" if plan.hours is None else "Sites staffed": (WHOLE, len(plan.sites)),
        "Hours": (WHOLE, plan.hours),
        "Cost": (CENTS if plan.cost % 1 else WHOLE, plan.cost if plan.has_costs else None),
        "Boats inspected": (WHOLE, None if plan.is_relative else plan.boats_inspected),
        "Share inspected": (SHARE, plan.share_inspected, plan.share_low, plan.share_high),
        "Stations today" if plan.hours_today is None else "Sites staffed last season": (WHOLE, plan.stations_today),
        "Hours last season": (WHOLE, plan.hours_today),
        "Share inspected today": (SHARE, plan.share_inspected_today),
        "Gain in share over today": (SHARE, plan.gain_over_today, plan.gain_low, plan.gain_high),
        "Gain of the best roster for last season's hours": (
            *(SHARE, plan.same_hours_gain, plan.same_hours_gain_low, plan.same_hours_gain_high),
        ),
        "Fewest hours that match last season": (WHOLE, plan.hours_to_match_today),
    }
    if plan.share_low is not None:
        rows.append(([None, None, "likely from", "to"], ""))
    rows += [([label, *values], form) for label, (form, *values) in figures.items() if values[0] is not None]
    rows.append(([], ""))
    rows += [([f"Share inspected with {point.hours:,.0f} hours", point.share_inspected], SHARE) for point in plan.curve]
    rows += [([], "")] * bool(plan.curve) + [([note], "") for note in plan.notes if note != ESTIMATED]
    for number, (values, form) in enumerate(rows, start=1):
        _write(sheet, number, values, [form] * len(values))
        if len(values) == 1:
            sheet.merge_cells(start_row=number, end_row=number, start_column=1, end_column=len(SUMMARY_WIDTHS))
            sheet.cell(number, 1).alignment = Alignment(wrap_text=True, vertical="top")
            # A spreadsheet does not fit a merged row to its text.
            sheet.row_dimensions[number].height = LINE_HEIGHT * (1 + len(values[0]) // sum(SUMMARY_WIDTHS))
    sheet.cell(1, 1).font = Font(bold=True)


def _table(sheet: Worksheet, grid: Grid, form: str) -> None:
    is_share = [form == "General" and name.startswith(("share_", "gain_")) for name in grid.headers]
    for number, row in enumerate([grid.headers, *grid.rows], start=1):
        _write(sheet, number, row, [SHARE if share else form for share in is_share])
    for at, header in enumerate(grid.headers):
        texts = [header, *(row[at] for row in grid.rows if isinstance(row[at], str))]
        sheet.column_dimensions[get_column_letter(at + 1)].width = min(max(8, *map(len, texts)) + 2, WIDEST_COLUMN)
        sheet.cell(1, at + 1).font = Font(bold=True)
    sheet.freeze_panes, sheet.print_title_rows, sheet.page_setup.orientation = "C2", "1:1", "landscape"


def _write(sheet: Worksheet, number: int, values: Sequence[Any], forms: Sequence[str]) -> None:
    for column, (value, form) in enumerate(zip(values, forms, strict=True), start=1):
        if isinstance(value, str):
            cell = sheet.cell(number, column, printable(value))
            # openpyxl takes "=..." for a formula and "#N/A" for an error. The prefix keeps them text when edited.
            cell.data_type, cell.quotePrefix = "s", value.startswith((*FORMULA_STARTS, "0"))
        elif value is not None:
            sheet.cell(number, column, value).number_format = form
