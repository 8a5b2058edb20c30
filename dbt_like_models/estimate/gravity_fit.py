"""Internal. One row if the network is estimated: the gravity model, and how well it predicts sites held out."""

from dataclasses import asdict

import pyarrow as pa

from pyanalytics.gravity.estimate import estimate
from pyanalytics.gravity.evidence import Evidence
from pyanalytics.numerics.arrays import Records

TASKS = "select site_facts, attraction_names, answered_pairs, total_boats from estimate_evidence"
COLUMNS = """
    site_fits struct(leaving double, arriving double, log_traffic_sd double, modelled double, target double)[],
    decay struct(power double, reach double),
    model_weight double,
    parameters struct(parameter varchar, parameter_value double, fitted_to varchar)[],
    checks struct(held_out varchar, measure varchar, sites_held_out integer, by_estimate double, by_size_alone double)[]
"""


def run(
    site_facts: Records, attraction_names: list[str], answered_pairs: Records, total_boats: float | None
) -> pa.Table:
    found = estimate(Evidence.from_records(site_facts, attraction_names, answered_pairs, total_boats))
    model, gravity = found.model, found.model.gravity
    by_site = {"leaving": gravity.leaving, "arriving": gravity.arriving, "log_traffic_sd": found.log_traffic_sd}
    traffic = {"modelled": model.modelled, "target": pa.array(model.target, from_pandas=True)}
    row = {
        "site_fits": pa.table(by_site | traffic).to_pylist(),
        "decay": asdict(gravity.decay),
        "model_weight": model.concentration,
        "parameters": list(map(asdict, found.parameters)),
        "checks": list(map(asdict, found.checks)),
    }
    return pa.Table.from_pylist([row])
