"""One row per strategy, predictor and quantile: the trend of relative performance across regions.

key: species, predictor, relative_budget, information, metric, method, tau
"""

from dataclasses import asdict

import numpy as np
import pyarrow as pa

from pyanalytics.numerics.arrays import Records
from pyanalytics.statistics.quantile_regression import fit_quantile

TASKS = """
    with study as (
        select * from study_performance inner join regions using (species, region)
    ),

    points as (
        select species, 'sites' as predictor, relative_budget, information, metric, method,
            sites::double as x, relative_performance as y
        from study
        union all
        select species, 'average_degree', relative_budget, information, metric, method,
            average_degree, relative_performance
        from study
        union all
        select species, 'relative_budget', null, information, metric, method,
            stations / covering_budget, relative_performance
        from performance
        inner join regions using (species, region)
    ),

    samples as (
        select species, information, metric, method, predictor, relative_budget, list({'x': x, 'y': y}) as points
        from points
        group by all
    )

    -- A strategy's samples share a task, because most are fitted in less time than it takes to send one.
    select
        species,
        information,
        metric,
        method,
        list({
            'predictor': predictor,
            'relative_budget': relative_budget,
            'x': [point.x for point in points],
            'y': [point.y for point in points]
        }) as samples
    from samples
    group by all
"""
COLUMNS = """
    species varchar, predictor varchar, relative_budget double, information varchar, metric varchar,
    method varchar, tau double, intercept double, slope double, slope_low double, slope_high double,
    is_significant boolean
"""
FITTED = pa.schema(
    {"predictor": pa.string(), "is_significant": pa.bool_()}
    | dict.fromkeys(["relative_budget", "tau", "intercept", "slope", "slope_low", "slope_high"], pa.float64())
)


def run(samples: Records) -> pa.Table:
    rows = []
    for predictor, budget, x, y in zip(*samples.values(), strict=True):
        for tau in (0.25, 0.5):
            sample = {"predictor": predictor, "relative_budget": None if np.isnan(budget) else budget, "tau": tau}
            line = fit_quantile(x, y, tau)
            rows.append(sample | ({**asdict(line), "is_significant": line.is_significant} if line else {}))
    return pa.Table.from_pylist(rows, FITTED)
