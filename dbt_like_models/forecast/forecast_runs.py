"""Internal. One row per species and origin year: the forecast, or a back-test's, as it was computed.

key: species, origin_year
"""

from typing import Any

import numpy as np
import pyarrow as pa
from scipy import sparse

from pyanalytics.numerics.arrays import Floats, Indices, Records
from pyanalytics.reports.summaries.forecast_notes import parameters, warnings
from pyanalytics.spread.forecasting import Forecast, backtest_origins, forecast_from
from pyanalytics.spread.history import history_to
from pyanalytics.spread.intervals import count_intervals
from pyanalytics.spread.landscape import landscape_of
from pyanalytics.spread.nearness import km_to_nearest

# A species' back-tests share its task, since each task holds a copy of the network.
TASKS = """
    with numbers as (
        select distinct site_id, site_number from forecast_inputs
    ),

    network as (
        select list({'origin': one.site_number, 'destination': other.site_number, 'boats': movements.boats}) as trips
        from movements
        inner join numbers as one on movements.origin = one.site_id
        inner join numbers as other on movements.destination = other.site_id
    ),

    lists as (
        select
            species,
            origin_year as origin,
            list(
                {
                    'region': region, 'size': size, 'point_km': point_km, 'water_body': water_body,
                    'year_listed': year_listed, 'suitability': suitability
                }
                order by site_number
            ) as sites
        from forecast_inputs
        inner join sites using (site_id)
        group by all
    )

    select lists.species, lists.origin, lists.sites, network.trips, settings.forecast, settings.seed
    from lists
    cross join network
    cross join settings
"""
COLUMNS = """
    species varchar, origin_year integer, end_year integer, is_backtest boolean,
    listings_fitted integer, is_fallback boolean, warning varchar,
    outlooks struct(site_number integer, risks double[], km_to_listed double, infective_boats double)[],
    counts struct(
        region varchar, year integer, expected_in_year double, in_year_low integer, in_year_high integer,
        expected_by_year double, by_year_low integer, by_year_high integer
    )[],
    parameters struct(parameter varchar, fitted double, fitted_low double, fitted_high double, meaning varchar)[]
"""
# A back-test has one interval, of its total, so it needs fewer.
FUTURES, FUTURES_OF_A_BACKTEST = 600, 200


def run(origin: int, sites: Records, trips: Records, forecast: int, seed: int) -> pa.Table:
    year_listed, km = sites["year_listed"], np.stack(list(sites["point_km"]))
    names, region = np.unique(sites["region"], return_inverse=True)
    boats = sparse.csr_array((trips["boats"], (trips["origin"], trips["destination"])), shape=(len(km), len(km)))
    landscape = landscape_of(sites["size"], sites["suitability"], region, km, boats)

    rows = []
    for start in [*backtest_origins(origin, year_listed), origin]:
        is_backtest, is_listed = start < origin, year_listed <= start
        end, futures = (origin, FUTURES_OF_A_BACKTEST) if is_backtest else (origin + forecast, FUTURES)
        history = history_to(start, landscape, year_listed, sites["water_body"])
        random = np.random.default_rng([seed, start])
        made = forecast_from(history, end - start, futures, random)
        unlisted = np.flatnonzero(~is_listed)
        outlooks = {
            "site_number": unlisted,
            "risks": made.risk[:, unlisted].T.tolist(),
            "km_to_listed": km_to_nearest(km, is_listed)[unlisted],
            "infective_boats": landscape.pressure(is_listed[None])[0, 0, unlisted],
        }
        rows.append(
            {
                "origin_year": start,
                "end_year": end,
                "is_backtest": is_backtest,
                "listings_fitted": history.listings,
                "is_fallback": made.is_fallback,
                "warning": " ".join(warnings(start, year_listed, history, made)) or None,
                "outlooks": pa.table(outlooks).to_pylist(),
                "counts": _counts(made, start, unlisted, region, [] if is_backtest else names.tolist()),
                "parameters": [] if is_backtest else [row._asdict() for row in parameters(history, made, random)],
            }
        )
    return pa.Table.from_pylist(rows)


def _counts(made: Forecast, origin: int, unlisted: Indices, region: Indices, names: list[str]) -> list[dict[str, Any]]:
    """Count for each of the regions in `names`, and for all sites under no name."""
    areas: dict[str | None, dict[str, Floats]] = {
        None: count_intervals(made.risk[:, unlisted], made.futures.sum(axis=2))
    }
    for number, name in enumerate(names):
        areas[name] = count_intervals(made.risk[:, unlisted[region[unlisted] == number]], made.futures[..., number])
    return [
        {"region": name, "year": origin + 1 + year} | {column: values[year] for column, values in counts.items()}
        for name, counts in areas.items()
        for year in range(len(made.risk))
    ]
