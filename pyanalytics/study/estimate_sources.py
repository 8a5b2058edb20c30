"""Check what `--estimate` needs, and make the tables that its models start from."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pyanalytics.errors import InputError, counted, listed, quoted
from pyanalytics.inputs.movements.trips import Trips
from pyanalytics.inputs.report import Note, Report
from pyanalytics.inputs.sites.named_columns import named_column
from pyanalytics.numerics.arrays import Floats, Indices, Mask
from pyanalytics.study.readings import Readings
from pyanalytics.study.settings import Study

# A survey at a smaller share of the sites than this is no picture of the network.
FEW_SITES = 0.5
NUMBERS = pa.list_(pa.float64())
SCHEMAS = {
    "estimate_settings": pa.schema(
        {"attraction_names": pa.list_(pa.string()), "total_boats": pa.float64(), "is_relative": pa.bool_()}
    ),
    "estimate_sites": pa.schema(
        {"site_number": pa.int32(), "site_id": pa.string(), "point": NUMBERS, "blur": pa.float64()}
        | {"attractions": NUMBERS, "known_traffic": pa.float64()}
    ),
    "observed_trips": pa.schema(
        {"origin": pa.string(), "destination": pa.string(), "arrivals": pa.float64(), "departures": pa.float64()}
    ),
}

# Records a warning about the sites that a mask marks, if there are any: its kind, and what to say of them.
Warn = Callable[[Mask, str, str], None]


def estimate_sources(study: Study, read: Readings) -> dict[str, pa.Table]:
    if not study.estimate:
        return {name: schema.empty_table() for name, schema in SCHEMAS.items()}
    # Numbered by id, so that the order of the file's rows changes nothing.
    order = pc.sort_indices(read.sites["site_id"]).to_numpy()
    sites, report, file = read.sites.take(order), read.reader.report, study.sites.name if study.sites else ""
    if len(sites) < 2:
        raise InputError(f"{file}: --estimate needs at least two sites for boats to move between.")

    def warn(concerned: Mask, kind: str, message: str) -> None:
        if concerned.any():
            ids = listed(sites["site_id"].filter(concerned).to_pylist(), 3)
            report.notes.append(Note(file, kind, f"{message}: {ids}", rows=int(concerned.sum()), level="warning"))

    columns = {"site_number": np.arange(len(sites)), "site_id": sites["site_id"]}
    attractions, known = {}, np.full(len(sites), np.nan)
    with report.collecting():
        columns |= _positions(sites, file, report, warn)
    with report.collecting():
        attractions = _attractions(study.attraction, sites, read.attributes, warn)
    if study.traffic is not None:
        known = named_column(sites, read.attributes, study.traffic, "--traffic")
        _check_scale(known, study.traffic, study.total_boats)
    report.raise_problems()

    observed = _observed(study, read, sites["site_id"], np.argsort(order))
    if not len(observed) and not any(logs.any() for logs in attractions.values()):
        message = (
            "no size, attraction or survey tells the busy sites from the quiet ones, so plans may be little better "
            "than chance. Add a column size, or pass --attraction or --movements"
        )
        report.notes.append(Note(file, "sites_alike", message, level="warning"))
    is_named = np.logical_or(*(pc.is_in(sites["site_id"], observed[end]) for end in ("origin", "destination")))
    warn(
        is_named & (known == 0), "no_traffic", "sites with a traffic of 0 get no boats, though the movements name them"
    )
    columns["attractions"] = np.column_stack(list(attractions.values())).tolist()
    columns["known_traffic"] = pa.array(known, from_pandas=True)
    settings = {
        "attraction_names": [list(attractions)],
        "total_boats": [study.total_boats],
        "is_relative": [study.total_boats is None and not (known > 0).any()],
    }
    return {
        "estimate_settings": pa.table(settings, SCHEMAS["estimate_settings"]),
        "estimate_sites": pa.table(columns, SCHEMAS["estimate_sites"]),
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


def _positions(sites: pa.Table, file: str, report: Report, warn: Warn) -> dict[str, list[float]]:
    """Take latitude and longitude, or x and y if more sites have those."""
    from pyanalytics.gravity.places import Places, as_wide_as_a_state, on_the_globe

    latitude, longitude, x, y = (sites[name].to_numpy() for name in ("latitude", "longitude", "x", "y"))
    kinds = on_the_globe(latitude, longitude), np.column_stack([x, y])
    points = min(kinds, key=lambda points: np.isnan(points).any(axis=1).sum())
    is_blank = np.isnan(points).any(axis=1)
    if is_blank.all():
        raise InputError(
            f"{file}: --estimate needs to know where the sites are, and none has a position. "
            "Add the columns latitude and longitude, or x and y."
        )
    if points is kinds[1]:
        points = as_wide_as_a_state(points)
        message = "x and y have no known unit, so the sites were taken to spread as widely as a state's. Pass --crs"
        report.notes.append(Note(file, "unknown_unit", message, level="warning"))
    message = "sites with no position were taken to lie somewhere in their region"
    if is_blank.any() and not np.isnan(np.fmax(latitude + longitude, x + y)[is_blank]).all():
        message += " (pass --crs to use x and y beside latitude and longitude)"
    warn(is_blank, "no_position", message)
    region = pc.rank(sites["region"], tiebreaker="dense").to_numpy().astype(np.int64)
    places = Places.guessing_blanks(points, region)
    return {"point": places.points.tolist(), "blur": places.blur.tolist()}


def _attractions(names: Sequence[str], sites: pa.Table, attributes: pa.Table, warn: Warn) -> dict[str, Floats]:
    from pyanalytics.gravity.attractions import log_attraction, log_size
    from pyanalytics.gravity.evidence import SIZE

    size = sites["size"].to_numpy()
    if (size > 0).any():
        warn(np.isnan(size), "no_size", "sites with no size were taken to be of the median size")
        warn(size == 0, "zero_size", "sites of size 0 were taken to be as large as the smallest other")
    amounts, logs = {SIZE: size}, {SIZE: log_size(size)}
    for name in names:
        amount = named_column(sites, attributes, name, "--attraction")
        if np.isnan(amount).all():
            raise InputError(
                f"--attraction: the column {quoted(name)} is blank for every site. Fill it in, or drop it."
            )
        if twins := [other for other in amounts if np.array_equal(amounts[other], amount, equal_nan=True)]:
            raise InputError(f"--attraction: {quoted(name)} repeats {quoted(twins[0])}, which counts already. Drop it.")
        warn(np.isnan(amount), f"blank_attraction_{len(logs)}", f"sites with no {quoted(name)} were given the median")
        amounts[name], logs[f"column {name}"] = amount, log_attraction(amount)
    return logs


def _check_scale(known: Floats, column: str, total: float | None) -> None:
    counted_boats, has_blanks = float(np.nansum(known)), np.isnan(known).any()
    if not counted_boats:
        raise InputError(
            f"--traffic: no site has a {quoted(column)} above 0. Fill in those you know, or drop the flag."
        )
    if total is not None and (
        total <= counted_boats if has_blanks else not math.isclose(total, counted_boats, rel_tol=1e-3)
    ):
        rest = "which leaves none for the sites where it is blank" if has_blanks else "and is known for every site"
        raise InputError(
            f"--total-boats is {total:,.10g}, but {quoted(column)} adds up to {counted(counted_boats, 'boat')}, "
            f"{rest}. Correct one of them, or drop --total-boats."
        )


def _observed(study: Study, read: Readings, ids: pa.ChunkedArray, number: Indices) -> pa.Table:
    """Pool the answers of all files. `number` gives each site's place in `ids`."""
    from pyanalytics.gravity.answers import Answers, share_on_arrival

    parts = [np.zeros((4, 0))]
    for source, trips in zip(study.movements, read.trips, strict=True):
        origin, destination = number[trips.origin], number[trips.destination]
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
            read.reader.report.notes.append(Note(source.name, "read_as_survey", message, level="warning"))
    origin, destination, arrivals, departures = np.concatenate(parts, axis=1)
    answers = Answers.pooled(len(ids), origin, destination.astype(np.int64), arrivals, departures)
    columns = [ids.take(answers.origin), ids.take(answers.destination), answers.arrivals, answers.departures]
    return pa.table(columns, schema=SCHEMAS["observed_trips"])
