"""Check what `--estimate` needs, warn of the blanks that its models will fill, and make their source tables."""

from collections.abc import Callable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pyanalytics.errors import InputError, counted, listed, quoted
from pyanalytics.gravity.scale import check_total
from pyanalytics.inputs.movements.trips import Trips
from pyanalytics.inputs.report import Note, Report
from pyanalytics.inputs.sites.named_columns import named_column
from pyanalytics.numerics.arrays import Floats, Mask
from pyanalytics.study.readings import Readings
from pyanalytics.study.settings import Study

# A survey at a smaller share of the sites than this is no picture of the network.
FEW_SITES = 0.5
SETTINGS = pa.schema({"attraction_names": pa.list_(pa.string()), "total_boats": pa.float64()})
SITES = pa.schema({"site_id": pa.string(), "amounts": pa.list_(pa.float64()), "traffic": pa.float64()})
TRIPS = pa.schema({"origin": "string", "destination": "string", "arrivals": "double", "departures": "double"})
SCHEMAS = {"input_estimate": SETTINGS, "input_estimate_sites": SITES, "observed_trips": TRIPS}

# Records a warning about the sites that a mask marks, if there are any: its kind, and what to say of them.
Warn = Callable[[Mask, str, str], None]


def estimate_sources(study: Study, read: Readings) -> dict[str, pa.Table]:
    if not study.estimate:
        return {name: schema.empty_table() for name, schema in SCHEMAS.items()}
    sites, report, file = read.sites, read.reader.report, study.sites.name if study.sites else ""
    if len(sites) < 2:
        raise InputError(f"{file}: --estimate needs at least two sites for boats to move between.")

    def warn(concerned: Mask, kind: str, message: str) -> None:
        if concerned.any():
            ids = listed(sorted(sites["site_id"].filter(concerned).to_pylist()), 3)
            report.notes.append(Note(file, kind, f"{message}: {ids}", rows=int(concerned.sum()), level="warning"))

    with report.collecting():
        _check_positions(sites, file, report, warn)
    with report.collecting():
        amounts = _attractions(study.attraction, sites, read.attributes, warn)
    known = np.full(len(sites), np.nan) if study.traffic is None else _traffic(study.traffic, study.total_boats, read)
    report.raise_problems()

    observed, (size, *others) = _observed(study, read, report), amounts.values()
    filled = size[size > 0], *(other[other >= 0] for other in others)
    if not (len(observed) or read.recorded) and all(len(np.unique(values)) <= 1 for values in filled):
        message = (
            "no size, attraction or survey tells the busy sites from the quiet ones, so plans may be little better "
            "than chance. Add a column size, or pass --attraction or --movements"
        )
        report.notes.append(Note(file, "sites_alike", message, level="warning"))
    named = np.logical_or(*(pc.is_in(sites["site_id"], observed[end]) for end in ("origin", "destination")))
    warn(named & (known == 0), "no_traffic", "sites with a traffic of 0 get no boats, though the movements name them")
    by_site = (pa.array(values.tolist(), from_pandas=True) for values in (np.column_stack([size, *others]), known))
    return {
        "input_estimate": pa.table([[list(amounts)], [study.total_boats]], schema=SETTINGS),
        "input_estimate_sites": pa.table([sites["site_id"], *by_site], schema=SITES),
        "observed_trips": observed,
    }


def warn_of_partial_survey(trips: Trips, sites: int, report: Report, file: str) -> None:
    """For a study without `--estimate`, which takes the counts of a survey as all the boats there are."""
    if trips.is_arrival is None:
        return
    surveyed = len(np.unique(np.where(trips.is_arrival, trips.destination, trips.origin)))
    if surveyed < FEW_SITES * sites:
        message = (
            f"this survey covers {surveyed:,} of {sites:,} sites, so plans will favour the sites where it was taken. "
            "Pass --estimate to estimate the trips that it did not see"
        )
        report.notes.append(Note(file, "partial_survey", message, level="warning"))


def _check_positions(sites: pa.Table, file: str, report: Report, warn: Warn) -> None:
    """Warn of the guesses that the model `estimate_positions` will make."""
    latitude, longitude, x, y = (sites[name].to_numpy() for name in ("latitude", "longitude", "x", "y"))
    no_degrees, no_plane = np.isnan(latitude + longitude), np.isnan(x + y)
    is_blank = min(no_degrees, no_plane, key=np.count_nonzero)
    if is_blank.all():
        raise InputError(
            f"{file}: --estimate needs to know where the sites are, and none has a position. "
            "Add the columns latitude and longitude, or x and y."
        )
    if is_blank is no_plane:
        message = "x and y have no known unit, so the sites were taken to spread as widely as a state's. Pass --crs"
        report.notes.append(Note(file, "unknown_unit", message, level="warning"))
    message = "sites with no position were taken to lie somewhere in their region"
    if (is_blank & (no_degrees != no_plane)).any():
        message += " (pass --crs to use x and y beside latitude and longitude)"
    elif sites["can_staff"].null_count == len(sites):
        message += " (if they stand for whole regions, keep stations off them with --can-staff)"
    warn(is_blank, "no_position", message)


def _attractions(names: Sequence[str], sites: pa.Table, attributes: pa.Table, warn: Warn) -> dict[str, Floats]:
    """Return the size and each named column, by the names that `estimate_parameters` gives them."""
    size = sites["size"].to_numpy()
    if (size > 0).any():
        warn(np.isnan(size), "no_size", "sites with no size were taken to be of the median size")
        warn(size == 0, "zero_size", "sites of size 0 were taken to be as large as the smallest other")
    amounts = {"size": size}
    for number, name in enumerate(names, 1):
        amount = named_column(sites, attributes, name, "--attraction")
        if np.isnan(amount).all():
            raise InputError(f"--attraction: {quoted(name)} is blank for every site. Fill it in, or drop it.")
        if twins := [other for other in amounts if np.array_equal(amounts[other], amount, equal_nan=True)]:
            twin = quoted(twins[0].removeprefix("column "))
            raise InputError(f"--attraction: {quoted(name)} repeats {twin}, which counts already. Drop it.")
        warn(np.isnan(amount), f"blank_attraction_{number}", f"sites with no {quoted(name)} were given the median")
        amounts[f"column {name}"] = amount
    return amounts


def _traffic(column: str, total: float | None, read: Readings) -> Floats:
    known = named_column(read.sites, read.attributes, column, "--traffic")
    if not np.nansum(known):
        raise InputError(
            f"--traffic: no site has a {quoted(column)} above 0. Fill in those you know, or drop the flag."
        )
    check_total(total, known, quoted(column))
    return known


def _observed(study: Study, read: Readings, report: Report) -> pa.Table:
    """Pool the answers of the movement files and of any inspection records, which follow them in `read.trips`."""
    from pyanalytics.gravity.answers import Answers, share_on_arrival

    ids, parts = read.sites["site_id"], [np.zeros((4, 0))]
    for number, trips in enumerate(read.trips):
        origin, destination = trips.origin, trips.destination
        on_arrival = share_on_arrival(len(ids), origin, destination) if trips.is_arrival is None else trips.is_arrival
        arrivals = trips.boats * on_arrival
        parts.append(np.array([origin, destination, arrivals, trips.boats - arrivals]))
        if trips.is_arrival is None:
            surveyed = np.union1d(destination[on_arrival > 0], origin[on_arrival < 1])
            message = (
                f"this file does not say where its boats were counted, so it was read as a survey at the "
                f"{counted(len(surveyed), 'site')} with the most partners, and its counts set no scale. "
                "If it holds all the trips there are, drop --estimate"
            )
            report.notes.append(Note(study.movements[number].name, "read_as_survey", message, level="warning"))
    origin, destination, arrivals, departures = np.concatenate(parts, axis=1)
    answers = Answers.pooled(len(ids), origin, destination.astype(np.int64), arrivals, departures)
    columns = [ids.take(answers.origin), ids.take(answers.destination), answers.arrivals, answers.departures]
    return pa.table(columns, schema=TRIPS)
