"""The benchmark's inputs: the Minnesota files where they are at hand, or else a synthetic state of their size."""

import json
import shlex
from dataclasses import dataclass
from pathlib import Path

import duckdb

from pyanalytics.synthetic.landscape import SPECIES, Landscape, landscape
from pyanalytics.warehouse.quoting import literal

SHARED = Path(__file__).parents[2] / "shared"
SYNTHETIC_SIZES = [max(3, round(880 * 0.9**rank)) for rank in range(84)]


@dataclass(frozen=True)
class Inputs:
    """Files to refresh from, and the arguments of some plans. The first of `species` is the one studied."""

    label: str
    sites: Path
    movements: Path
    species: list[str]
    costs: Path | None
    plans: list[list[str]]

    def flags(self, warehouse: Path, every_species: bool = False) -> list[str | Path]:
        species = [f"--infested={name}" for name in (self.species if every_species else self.species[:1])]
        return ["--sites", self.sites, "--movements", self.movements, *species, "--warehouse", warehouse]


def minnesota() -> Inputs:
    folder = SHARED / "data" / "minnesota"
    cases = json.loads((SHARED / "expected" / "plans.json").read_text())
    return Inputs(
        "Minnesota's lakes, with modelled movements",
        folder / "lake_data.csv",
        folder / "boats_modelled.csv.gz",
        ["zm2019", "ss2019", "ew2019"],
        folder / "station_costs_modelled.csv",
        [shlex.split(case["arguments"]) for case in cases],
    )


def synthetic_state() -> Landscape:
    return landscape(SYNTHETIC_SIZES, routes_per_site=70, seed=1, infested=0.35)


def synthetic(folder: Path) -> Inputs:
    synthetic_state().write(folder)
    plans = [
        "--region Pine --species zebra_mussel --stations 5",
        "--region Oak --species zebra_mussel --stations 12 --outbound",
        "--region Juniper --species zebra_mussel --money 150000",
        "--region Juniper --species zebra_mussel --money 150000 --stations 7",
        "--region Larch --species zebra_mussel --target 0.8",
        "--region Maple --stations 15",
    ]
    files = folder / "sites.csv", folder / "movements.csv"
    return Inputs("a synthetic state", *files, list(SPECIES), None, list(map(shlex.split, plans)))


def export(warehouse: Path, folder: Path, copies: int = 1, one_region: bool = False) -> Inputs:
    """Write a warehouse's inputs as plain CSV: several unconnected copies of them, or as a single region."""
    folder.mkdir()
    suffix = "'_' || copy" if copies > 1 else "''"
    region = "'state'" if one_region else f"region || {suffix}"
    queries = {
        "sites": f"""
            select site_id || {suffix} as site_id, name, {region} as region, size, x, y, latitude, longitude,
                (site_id in (select site_id from infestations))::integer as infested
            from sites, range({copies}) as copies (copy)""",
        "movements": f"""
            select origin || {suffix} as origin, destination || {suffix} as destination, boats
            from movements, range({copies}) as copies (copy)""",
        "orders": "select information, metric, region, rank, site_id from rankings where method = 'recalculated'",
    }
    with duckdb.connect(warehouse, read_only=True) as connection:
        for name, sql in queries.items():
            connection.execute(f"copy ({sql}) to {literal(folder / f'{name}.csv')}")
    return Inputs("", folder / "sites.csv", folder / "movements.csv", ["infested"], None, [])
