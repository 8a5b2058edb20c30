"""Whole refreshes of seeded random landscapes, against the slow way."""

import shutil
from itertools import combinations

import numpy as np
import pyarrow.csv
import pytest

from pyanalytics import refresh
from pyanalytics.centrality.strategies import LEVELS, METRICS
from pyanalytics.synthetic.landscape import SPECIES, landscape
from tests.helpers import ponds, slow_ways
from tests.helpers.driving import contents, flags, rows, value

REGIONS, SITES = 8, 7


@pytest.fixture(scope="module", params=[0, 0.35], ids=["all can be staffed", "a third cannot"])
def study(tmp_path_factory, request):
    """Return a warehouse and, worked out apart from it, each region's sites, five matrices, trips and candidates."""
    random, count = np.random.default_rng(5), REGIONS * SITES
    region, infested, size = np.arange(count) // SITES, random.random(count) < 0.35, random.integers(1, 4, count)
    boats = random.integers(1, 30, (count, count))
    boats *= random.random((count, count)) < np.where(region[:, None] == region, 0.4, 0.015)
    can_staff, has_station = random.random(count) >= request.param, random.random(count) < 0.3
    columns = np.column_stack([size, infested, can_staff, has_station])
    sites = "".join(f"s{site:02},r{region[site]},{','.join(map(str, columns[site]))}\n" for site in range(count))
    movements = "".join(f"s{one:02},s{other:02},{boats[one, other]}\n" for one, other in np.argwhere(boats))
    settings = ponds.write(
        tmp_path_factory.mktemp("random"),
        "site_id,region,size,infested,open,has_station\n" + sites,
        "origin,destination,boats\n" + movements,
    )
    networks = {}
    for number in range(REGIONS):
        own = sorted(np.flatnonzero(region == number), key=lambda site: -size[site])
        elsewhere = [(region != number) & ~infested, (region != number) & infested]
        members = np.array([np.arange(count) == site for site in own] + elsewhere, dtype=float)
        whole = members @ boats @ members.T
        whole[SITES:, SITES:] = 0
        full = whole * np.outer([*infested[own], 0, 1], [*~infested[own], 0, 0])
        levels = [full, np.sign(full), whole, np.sign(whole), np.sign(whole + whole.T)]
        matrices = dict(zip(["full", "low_social", "low_ecological", "low_both", "minimal"], levels, strict=True))
        trips = [(one, other, full[one, other]) for one, other in np.argwhere(full)]
        candidates = np.flatnonzero(can_staff[own]).tolist()
        if slow_ways.inspected(trips, candidates):
            networks[f"r{number}"] = [f"s{site:02}" for site in own], matrices, trips, candidates
    assert len(networks) > REGIONS / 2
    # The same file twice gives two replicates, whose own best plans are those of their mean.
    settings["movements"] = [settings["movements"], shutil.copy(settings["movements"], tmp_path_factory.mktemp("copy"))]
    return refresh(**settings, can_staff="open", relative_budgets=[0.3, 1]).warehouse, networks


def test_optima_covering_budgets_and_the_random_mean_agree_with_all_subsets(study):
    warehouse, networks = study
    for region, (_, _, trips, candidates) in networks.items():
        best = slow_ways.optima(trips, candidates)[1:]
        means = [
            np.mean([slow_ways.inspected(trips, chosen) for chosen in combinations(candidates, stations + 1)])
            for stations in range(len(best))
        ]
        curve = "select list(boats_inspected order by stations) from"
        assert value(warehouse, f"{curve} optima where region = ?", region) == best
        found = value(warehouse, f"{curve} performance where region = ? and metric = 'random'", region)
        assert found == pytest.approx(means)
        assert value(warehouse, "select infective_boats from regions where region = ?", region) == sum(
            boats for _, _, boats in trips
        )


def test_todays_stations_and_the_macro_count_only_sites_that_can_be_staffed(study):
    warehouse, networks = study
    today = value(warehouse, "select list(site_id) from sites where has_station")
    for region, (ids, _, trips, candidates) in networks.items():
        staffed = [site for site in candidates if ids[site] in today]
        boats = slow_ways.inspected(trips, staffed)
        found = rows(warehouse, "select stations, boats_inspected from current_stations where region = ?", region)
        assert found == [(len(staffed), boats)]
        assert (
            value(warehouse, "select boats_inspected from boats_inspected(?) where region = ?", today, region) == boats
        )
    assert rows(warehouse, "select count(*) > 0 from sites where has_station and not can_staff") == rows(
        warehouse, "select count(*) > 0 from study_notes where topic = 'cannot_be_staffed'"
    )


def test_cooperation_and_replicates_agree_with_a_plain_program_over_the_sites_that_can_be_staffed(study):
    warehouse, _ = study
    number = {site: at for at, (site,) in enumerate(rows(warehouse, "select site_id from sites where can_staff"))}
    infective = "from movements where origin in (select site_id from infestations) and destination not in "
    trips = [
        (number.get(origin), number.get(destination), boats)
        for origin, destination, boats in rows(warehouse, infective + "(select site_id from infestations)")
    ]
    compared = rows(warehouse, "select stations, infective_boats, boats_inspected_together from cooperation")
    assert len(compared) == 2
    for stations, total, together in compared:
        assert total == sum(boats for _, _, boats in trips)
        assert together == slow_ways.plain_milp(trips, len(number), stations)

    assert value(warehouse, "select bool_and(can_staff) from site_stability inner join sites using (site_id)")
    assert rows(
        warehouse, "select region, relative_budget, best_boats_inspected from replicate_shortfalls order by all"
    ) == rows(
        warehouse, "select region, relative_budget, boats_inspected from budgets natural join optima order by all"
    )


def test_accuracy_and_ties_agree_with_the_slow_way(study):
    warehouse, networks = study
    found = rows(
        warehouse,
        """select region, stations, relative_performance, accuracy, share_tied, list(site_id)
        from study_performance inner join optimal_sites using (region, stations)
        where (information, metric, method) = ('low_social', 'degree', 'initial') group by all""",
    )
    assert len(found) >= len(networks)
    for region, stations, performance, accuracy, share_tied, best in found:
        ids, matrices, _, candidates = networks[region]
        score, order = (
            slow_ways.scores(matrices["low_social"], "degree"),
            slow_ways.order(matrices["low_social"], "degree", candidates),
        )
        assert share_tied == np.isin(score[order[:stations]], score[order[stations:]]).mean()
        differ = {ids[site] for site in order[:stations]} ^ set(best)
        assert accuracy == pytest.approx(1 if performance == 1 else 1 - len(differ) / SITES)


def test_every_ranking_and_its_boats_agree_with_the_slow_way(study):
    warehouse, networks = study
    found = rows(
        warehouse,
        """select region, information, metric, method, list(site_id order by rank), list(boats_inspected order by rank)
        from (select *, rank as stations from rankings)
        left join performance using (region, information, metric, method, stations)
        group by all""",
    )
    assert len(found) == len(networks) * len(LEVELS) * len(METRICS) * 2
    for region, information, metric, method, ranked, boats in found:
        ids, matrices, trips, sites = networks[region]
        cover = len(slow_ways.optima(trips, sites)) - 1
        if method == "initial":
            order = slow_ways.order(matrices[information], metric, sites)
        else:
            order = slow_ways.recalculated_order(matrices[information], metric, sites, cover)
        assert ranked == [ids[site] for site in order], (region, information, metric, method)
        assert boats[:cover] == [slow_ways.inspected(trips, order[: stations + 1]) for stations in range(cover)]


def test_shuffled_rows_and_more_workers_give_the_very_same_tables(tmp_path):
    made, random = landscape([30, 12, 20], 8, seed=3, infested=2), np.random.default_rng(0)
    # Sevenths, so that a sum in another order would come out differently.
    movements = made.movements.set_column(2, "boats", [made.movements["boats"].to_numpy() / 7])
    results = []
    for workers in (1, 3):
        for name, table in (("sites", made.sites), ("movements", movements)):
            pyarrow.csv.write_csv(table.take(random.permutation(table.num_rows)), f"{name}.csv")
        settings = {"sites": "sites.csv", "movements": "movements.csv", "infested": list(SPECIES)}
        warehouse = refresh(**settings, workers=workers, warehouse=f"{workers}.duckdb").warehouse
        results.append(contents(warehouse, without=["warehouse_info"]))
    assert results[0]["optima"]
    assert results[0] == results[1]


def test_a_time_limit_and_a_size_limit_are_marked_and_warned_of(cli, tmp_path):
    landscape([60], 12, seed=1, infested=4).write(tmp_path)
    files = {"sites": "sites.csv", "movements": "movements.csv", "infested": "zebra_mussel"}
    result = cli("refresh", *flags(files | {"time_limit": 1e-9, "max_betweenness_sites": 59}))
    assert "--time-limit" in result.err
    assert "--max-betweenness-sites" in result.err
    assert "best plans are unproven" in result.out

    open_budgets = rows(
        "warehouse.duckdb",
        """select optima.gap, performance.is_proven, performance.relative_performance
        from optima inner join performance using (stations)
        where status = 'time_limit' and (information, metric, method) = ('full', 'degree', 'recalculated')""",
    )
    assert open_budgets
    assert all(gap > 0 and not is_proven and greedy <= 1 for gap, is_proven, greedy in open_budgets)
    assert rows("warehouse.duckdb", "select distinct method from rankings where metric = 'betweenness'") == [
        ("initial",)
    ]
