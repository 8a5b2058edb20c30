"""Read a study's records and shifts into the tables that the season's models start from."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import PurePath

import numpy as np
import pyarrow as pa

from pyanalytics.errors import InputError
from pyanalytics.inputs.movements.trips import Trips
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.season.inspections import INSPECTIONS, read_inspections
from pyanalytics.inputs.season.periods import dates_of_year, times_of_day
from pyanalytics.inputs.season.records import Records
from pyanalytics.inputs.season.repeats import EarlierFiles
from pyanalytics.inputs.season.rota import Rule
from pyanalytics.inputs.season.shifts import Shift, read_shifts_or_rota
from pyanalytics.inputs.season.timesheets import TIMESHEET, read_timesheet
from pyanalytics.inputs.sites.named_columns import named_column
from pyanalytics.planning.site_values import MOST_RAMPS
from pyanalytics.study.settings import Study
from pyanalytics.study.site_sources import SiteSources

SPAN = dict.fromkeys(["first_day", "last_day", "first_second", "last_second"], pa.int32())
SHIFT = {"shift": pa.string(), "shift_number": pa.int32()}
FILES = pa.schema({"file_number": pa.int32(), "file": pa.string()})
RAMP_COUNTS = pa.schema({"site_id": pa.string(), "ramps": pa.int32()})
ROTA = pa.schema(SHIFT | {"weekdays": pa.list_(pa.int32())} | SPAN)
SHIFTS = pa.schema(SHIFT | {"hours": pa.float64(), "share": pa.float64()})


@dataclass(frozen=True)
class SeasonSources:
    """The source tables, the trips that inspected boaters reported, and the ids of the sites that have records."""

    tables: dict[str, pa.Table]
    answers: list[Trips]
    recorded: frozenset[str]


def read_season_sources(study: Study, reader: Reader, known: SiteSources) -> SeasonSources:
    """Problems go to the reader's report."""
    records, report = Records(reader, known.matching, study.date_order), reader.report
    files = list(enumerate([*study.timesheet, *study.inspections], start=1))
    shifts, boats, answers = [TIMESHEET.empty_table()], [INSPECTIONS.empty_table()], []
    earlier_shifts, earlier_boats = EarlierFiles(), EarlierFiles()
    for number, source in files[: len(study.timesheet)]:
        with report.collecting():
            shifts.append(read_timesheet(records, source, number, earlier_shifts))
    for number, source in files[len(study.timesheet) :]:
        with report.collecting():
            inspected, trips = read_inspections(records, source, number, earlier_boats)
            boats.append(inspected)
            answers += [trips] if trips else []
    names = [{"file_number": number, "file": PurePath(source.name).name} for number, source in files]
    tables = {
        "input_record_files": pa.Table.from_pylist(names, FILES),
        "input_ramps": records.ramp_table(),
        "input_timesheet": pa.concat_tables(shifts),
        "input_inspections": pa.concat_tables(boats),
        "input_season": _season(study),
    }
    if not report.problems:
        _check_counts(study, tables["input_timesheet"], tables["input_inspections"])
    with report.collecting():
        tables["input_ramp_counts"] = _ramp_counts(study, known)
    with report.collecting():
        tables |= _own_shifts(study, reader)
    return SeasonSources(tables, answers, frozenset(tables["input_ramps"]["site_id"].to_pylist()))


def _check_counts(study: Study, shifts: pa.Table, boats: pa.Table) -> None:
    if study.timesheet and not study.inspections and shifts["boats"].null_count == len(shifts):
        raise InputError(
            f"{study.timesheet[0].name}: a timesheet alone must count each shift's boats. Add a column boats, put "
            'boats = "its header" under [columns.timesheet] in study.toml, or pass --inspections too.'
        )
    if study.inspections and not study.timesheet and boats["second"].null_count == len(boats):
        raise InputError(
            f"{study.inspections[0].name}: no boat has a time, so the hours worked are not known. Add a column time, "
            "or pass --timesheet too. For the answers alone, pass the file as --movements with --estimate."
        )


def _season(study: Study) -> pa.Table:
    dates = dates_of_year(study.season_dates)[0] if study.season_dates else (None, None)
    times = times_of_day(study.season_times) if study.season_times else (None, None)
    return pa.Table.from_pylist([dict(zip(SPAN, (*dates, *times), strict=True))] * study.has_records, pa.schema(SPAN))


def _ramp_counts(study: Study, known: SiteSources) -> pa.Table:
    if study.ramps is None:
        return RAMP_COUNTS.empty_table()
    ramps = named_column(known.sites, known.attributes, study.ramps, "--ramps", high=MOST_RAMPS, whole=True)
    table = pa.table([known.sites["site_id"], np.nan_to_num(ramps).astype(np.int32)], schema=RAMP_COUNTS)
    return table.filter(~np.isnan(ramps) & study.has_records)


def _own_shifts(study: Study, reader: Reader) -> dict[str, pa.Table]:
    shifts: Sequence[Shift] = []
    rota: Sequence[Rule] = []
    if study.shifts is not None:
        shifts, rota = read_shifts_or_rota(reader, study.shifts)
        if shifts and study.has_records:
            raise InputError(
                f"{study.shifts.name}: the records measure each shift's hours and share. Define the shifts by the "
                "columns days, dates and times, or pass this file to pyanalytics plan --shifts."
            )
        if rota and not study.has_records:
            raise InputError(
                f"{study.shifts.name}: only records can say how many boats come in these shifts. Pass --timesheet or "
                "--inspections, or give each shift its hours and share."
            )
    return {"input_shifts": _numbered(shifts, SHIFTS), "input_rota": _numbered(list(map(asdict, rota)), ROTA)}


def _numbered(rows: Sequence[Mapping[str, object]], schema: pa.Schema) -> pa.Table:
    names = list(dict.fromkeys(row["shift"] for row in rows))
    return pa.Table.from_pylist([{**row, "shift_number": names.index(row["shift"]) + 1} for row in rows], schema)
