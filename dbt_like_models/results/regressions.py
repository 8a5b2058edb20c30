"""One row per strategy, predictor and quantile: the trend of relative performance across regions.

key: species, predictor, relative_budget, information, metric, method, tau
"""

from dataclasses import asdict

import pyarrow as pa

from pyanalytics.arrays import Records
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
    )

    select species, predictor, relative_budget, information, metric, method, list({'x': x, 'y': y}) as sample
    from points
    group by all
    order by count(*) desc
"""
COLUMNS = """
    species varchar, predictor varchar, relative_budget double, information varchar, metric varchar,
    method varchar, tau double, intercept double, slope double, slope_low double, slope_high double,
    is_significant boolean
"""
FITTED = pa.schema(
    dict.fromkeys(["tau", "intercept", "slope", "slope_low", "slope_high"], pa.float64())
    | {"is_significant": pa.bool_()}
)


def run(sample: Records) -> pa.Table:
    rows = []
    for tau in (0.25, 0.5):
        line = fit_quantile(sample["x"], sample["y"], tau)
        rows.append({"tau": tau} | ({**asdict(line), "is_significant": line.is_significant} if line else {}))
    return pa.Table.from_pylist(rows, FITTED)
