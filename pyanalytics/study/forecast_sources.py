"""Check what `--forecast` needs, and make the table that its models start from."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pyanalytics.errors import InputError
from pyanalytics.inputs.report import Note
from pyanalytics.inputs.sites.named_columns import named_column
from pyanalytics.numerics.arrays import Floats
from pyanalytics.study.readings import Readings
from pyanalytics.study.settings import Study, by_species

INPUTS = pa.schema(
    {
        "species": pa.string(),
        "origin_year": pa.int32(),
        "site_id": pa.string(),
        "site_number": pa.int32(),
        "water_body": pa.int32(),
        "point_km": pa.list_(pa.float64()),
        "year_listed": pa.float64(),
        "suitability": pa.float64(),
    }
)


def forecast_sources(study: Study, read: Readings) -> dict[str, pa.Table]:
    if not study.forecast or read.listings is None:
        return {"forecast_inputs": INPUTS.empty_table()}
    years = [year for listed in read.listings.years.values() for year in listed.values()]
    origin = study.as_of or read.listings.last_year
    if origin is None or (years and not any(years)):
        raise InputError(
            f"{study.infestations}: --forecast needs the year of each listing, and none has one. Add a column year, "
            "or map yours to it under [columns.infestations] in study.toml, or drop --forecast."
        )
    columns = by_species(study.suitability, sorted(read.infested), "--suitability", bare=True)
    ids = read.sites["site_id"].to_pylist()
    shared = {
        "origin_year": np.full(len(ids), origin),
        "site_id": ids,
        # Numbered by id, so that the order of a file's rows changes nothing.
        "site_number": pc.sort_indices(read.sites["site_id"]).to_numpy().argsort(),
        "water_body": read.listings.water_body,
        "point_km": list(_points(study, read)),
    }
    tables = []
    for species, listed in read.listings.years.items():
        own = {
            "species": [species] * len(ids),
            "year_listed": [listed.get(site_id, np.inf) or -np.inf for site_id in ids],
            "suitability": _suitability(read, columns.get(species)),
        }
        tables.append(pa.table(shared | own, INPUTS))
    return {"forecast_inputs": pa.concat_tables(tables)}


def _suitability(read: Readings, column: str | None) -> Floats:
    if column is None:
        return np.ones(read.sites.num_rows)
    ratings = named_column(read.sites, read.attributes, column, "--suitability", high=1)
    if not (ratings > 0).any():
        raise InputError(f"--suitability: no site has a {column} above 0. Name another column, or leave the flag out.")
    return ratings


def _points(study: Study, read: Readings) -> Floats:
    """Place the sites by their degrees, or by x and y if more of them have those."""
    # Imported here, so that a study with no forecast does not wait for SciPy.
    from pyanalytics.gravity.places import on_the_globe

    latitude, longitude, x, y = (read.sites[name].to_numpy() for name in ("latitude", "longitude", "x", "y"))
    if np.isfinite(latitude + longitude).sum() >= np.isfinite(x + y).sum():
        return on_the_globe(latitude, longitude)
    message = "the forecast took x and y for metres. Pass --crs to be sure"
    read.reader.report.notes.append(Note(str(study.sites), "assumed_metres", message, level="warning"))
    return np.column_stack([x / 1000, y / 1000, np.zeros(len(x))])
