"""Internal. One row per stored pair of the estimated network, by site number.

key: origin_number, destination_number
"""

import numpy as np
import pyarrow as pa

from pyanalytics.gravity.evidence import Evidence
from pyanalytics.gravity.model import Gravity
from pyanalytics.gravity.network import NetworkModel, build_network
from pyanalytics.gravity.places import Decay
from pyanalytics.numerics.arrays import Records

TASKS = """
    select site_facts, attraction_names, answered_pairs, total_boats, site_fits, decay, model_weight
    from estimate_evidence
    cross join gravity_fit
"""
COLUMNS = "origin_number integer, destination_number integer, boats double, chance_kept float"


def run(
    site_facts: Records,
    attraction_names: list[str],
    answered_pairs: Records,
    total_boats: float | None,
    site_fits: Records,
    decay: dict[str, float],
    model_weight: float,
) -> pa.Table:
    evidence = Evidence.from_records(site_facts, attraction_names, answered_pairs, total_boats)
    gravity = Gravity(site_fits["leaving"], site_fits["arriving"], Decay(**decay))
    network = build_network(evidence, NetworkModel(gravity, site_fits["modelled"], site_fits["target"], model_weight))
    return pa.table(
        {
            "origin_number": network.origin.astype(np.int32),
            "destination_number": network.destination.astype(np.int32),
            "boats": network.boats,
            "chance_kept": network.chance_kept.astype(np.float32),
        }
    )
