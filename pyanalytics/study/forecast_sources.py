"""Check what `--forecast` needs, and make the table that its models start from."""

import numpy as np
import pyarrow as pa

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
        "water_body": pa.int32(),
        "year_listed": pa.float64(),
        "suitability": pa.float64(),
    }
)


def forecast_sources(study: Study, read: Readings) -> dict[str, pa.Table]:
    if not study.forecast or read.listings is None:
        return {"input_forecast": INPUTS.empty_table()}
    years = [year for listed in read.listings.years.values() for year in listed.values()]
    origin = study.as_of or read.listings.last_year
    if origin is None or (years and not any(years)):
        raise InputError(
            f"{study.infestations}: --forecast needs the year of each listing, and none has one. Add a column year, "
            "or map yours to it under [columns.infestations] in study.toml, or drop --forecast."
        )
    columns = by_species(study.suitability, sorted(read.infested), "--suitability", bare=True)
    ids = read.sites["site_id"].to_pylist()
    _warn_of_metres(study, read)
    tables = []
    for species, listed in read.listings.years.items():
        year_listed = [listed.get(site_id, np.inf) or -np.inf for site_id in ids]
        by_site = [ids, read.listings.water_body, year_listed, _suitability(read, columns.get(species))]
        tables.append(pa.table([[species] * len(ids), [origin] * len(ids), *by_site], schema=INPUTS))
    return {"input_forecast": pa.concat_tables(tables)}


def _suitability(read: Readings, column: str | None) -> Floats:
    if column is None:
        return np.ones(read.sites.num_rows)
    ratings = named_column(read.sites, read.attributes, column, "--suitability", high=1)
    if not (ratings > 0).any():
        raise InputError(f"--suitability: no site has a {column} above 0. Name another column, or leave the flag out.")
    return ratings


def _warn_of_metres(study: Study, read: Readings) -> None:
    """Warn of the guess that the model `forecast_inputs` makes if more sites have x and y than degrees."""
    latitude, longitude, x, y = (read.sites[name].to_numpy() for name in ("latitude", "longitude", "x", "y"))
    if np.isfinite(latitude + longitude).sum() < np.isfinite(x + y).sum():
        message = "the forecast took x and y for metres. Pass --crs to be sure"
        read.reader.report.notes.append(Note(str(study.sites), "assumed_metres", message, level="warning"))
