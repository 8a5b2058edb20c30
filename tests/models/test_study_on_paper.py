"""The warehouse of the seven ponds, against values worked out on paper."""

import hashlib

import pytest

from pyanalytics import __version__, refresh
from tests.helpers import ponds
from tests.helpers.driving import flags, rows, value

EAST = "region = 'East'"


def test_boats_that_cross_a_border_are_summed_onto_two_outside_nodes(pond_warehouse):
    edges = rows(pond_warehouse, f"select origin, destination, boats, is_infective from region_edges where {EAST}")
    assert set(edges) == {
        ("A", "A", 50, False),
        ("A", "B", 10, True),
        ("A", "C", 6, True),
        ("B", "C", 100, False),
        ("(outside infested)", "C", 5, True),
        ("(outside infested)", "D", 3, True),
        ("A", "(outside uninfested)", 2, False),
        ("D", "(outside infested)", 7, False),
    }


def test_regions_count_their_networks(pond_warehouse):
    columns = "sites, infested_sites, edges, boats, infective_edges, infective_boats, average_degree, covering_budget"
    assert rows(pond_warehouse, f"select {columns} from regions where {EAST}") == [(4, 1, 8, 183, 4, 24, 16 / 6, 3)]


def test_budgets_round_half_up_and_never_to_zero(pond_warehouse):
    budgets = rows(pond_warehouse, f"select relative_budget, stations from budgets where {EAST} order by all")
    assert budgets == [(0.1, 1), (0.5, 2), (1, 3)]


def test_there_is_a_proven_optimum_at_every_budget(pond_warehouse):
    assert rows(pond_warehouse, "select region, stations, boats_inspected, status, gap from optima order by all") == [
        ("East", 1, 16, "optimal", 0),
        ("East", 2, 21, "optimal", 0),
        ("East", 3, 24, "optimal", 0),
        ("West", 1, 30, "optimal", 0),
    ]
    assert value(pond_warehouse, f"select site_id from optimal_sites where {EAST} and stations = 1") == "A"


@pytest.mark.parametrize(
    ("information", "expected"),
    [
        ("full", [("A", 16), ("C", 11), ("B", 10), ("D", 3)]),
        ("low_social", [("A", 2), ("C", 2), ("B", 1), ("D", 1)]),
        ("low_ecological", [("A", 118), ("C", 111), ("B", 110), ("D", 10)]),
        ("low_both", [("A", 5), ("C", 3), ("B", 2), ("D", 2)]),
        ("minimal", [("A", 8), ("C", 6), ("B", 4), ("D", 2)]),
    ],
)
def test_degree_at_each_information_level_with_ties_going_to_the_larger_site(pond_warehouse, information, expected):
    sql = f"select site_id, score from rankings where {EAST} and information = ? and metric = 'degree' and method = ?"
    assert rows(pond_warehouse, sql + " order by rank", information, "initial") == expected


def test_random_is_the_mean_over_every_choice(pond_warehouse):
    sql = f"select list(boats_inspected order by stations) from performance where {EAST} and metric = 'random'"
    assert value(pond_warehouse, sql) == pytest.approx([8 / 4 + 16 / 2, 8 / 2 + 16 * 5 / 6, 8 * 3 / 4 + 16])


def test_a_ranking_that_says_nothing_is_marked_as_decided_by_ties(pond_warehouse):
    # Every score is 0, so West takes its largest pond, P: 20 of 30 boats, and two of three ponds treated wrongly.
    strategy = "information = 'full' and metric = 'betweenness' and method = 'initial' and relative_budget = 0.1"
    sql = f"select relative_performance, accuracy, share_tied from study_performance where {strategy}"
    assert rows(pond_warehouse, sql + " and region = 'West'") == [(0.666666667, pytest.approx(1 / 3), 1)]
    summary = "median, lower_quartile, mean_below_lower_quartile, share_perfect, share_failed, decided_by_ties"
    (found,) = rows(pond_warehouse, f"select {summary} from performance_summary where {strategy}")
    assert found == pytest.approx((5 / 6, 0.75, 2 / 3, 0.5, 0, True))


def test_a_bin_pools_the_rows_of_its_budgets(pond_warehouse):
    sql = "select budget_bin, share_failed from performance_summary_by_bin where metric = 'random' order by all"
    # As shares of the optimum: 0.625 and 0.644 at 0.1; then 0.825 and 0.917 in East, and 0.644 twice in West.
    assert rows(pond_warehouse, sql) == [("(0, 0.25]", 1), ("(0.25, 1]", 0.5)]


def test_the_macro_scores_any_list_of_sites(pond_warehouse):
    sql = "select region, boats_inspected from boats_inspected(['A', 'C', 'Q']) order by all"
    assert rows(pond_warehouse, sql) == [("East", 21), ("West", 8)]


def test_the_warehouse_records_its_versions_settings_and_inputs(pond_warehouse):
    ((version, product, settings, inputs),) = rows(pond_warehouse, "from warehouse_info")
    assert (version, product) == (1, __version__)
    assert '"min_sites": 1' in settings
    assert {"role": "sites", "file": "sites.csv", "sha256": hashlib.sha256(ponds.SITES.encode()).hexdigest()} in inputs


def test_each_species_has_its_own_study_and_self_trips_can_be_dropped(tmp_path):
    settings = ponds.write(tmp_path, ponds.with_columns(**{"O'Brien's weed; --": [0, 1, 0, 0, 0, 0, 0]}))
    warehouse = refresh(**settings, infested=["infested", "O'Brien's weed; --"], self_trips=False).warehouse
    assert rows(
        warehouse, "select species, region, boats, infective_boats, why_left_out from regions order by all"
    ) == [
        ("O'Brien's weed; --", "East", 133, 100, None),
        ("O'Brien's weed; --", "West", 54, 0, "no infective boats"),
        ("infested", "East", 133, 24, None),
        ("infested", "West", 54, 30, None),
    ]


@pytest.mark.parametrize(
    ("files", "more", "reason"),
    [
        ({"sites": ponds.SITES.replace(",1\n", ",0\n")}, {}, "no site is infested"),
        ({}, {"min_sites": 5}, "no region has 5 or more sites"),
        ({"movements": "origin,destination,boats\n"}, {}, "no infective boat arrives"),
    ],
)
def test_a_warehouse_with_no_study_is_valid_and_says_why(cli, tmp_path, files, more, reason):
    settings = ponds.write(tmp_path, **files) | more
    result = cli("refresh", *flags(settings))
    assert result.status == 0
    assert reason in result.err
    assert rows(settings["warehouse"], "select count(*), bool_or(in_study) from regions") == [(2, False)]
    assert rows(settings["warehouse"], "from optima") == []


def test_a_region_whose_boats_no_station_could_meet_is_left_out_and_keeps_its_boats(tmp_path):
    # With A and C closed, East can meet only the 10 boats at B and the 3 at D. West can meet none.
    sites = ponds.with_columns(open=["no", "", "no", "yes", "no", "no", "no"])
    warehouse = refresh(**ponds.write(tmp_path, sites), can_staff="open", infested="infested").warehouse
    assert rows(warehouse, "select infective_boats, covering_budget, why_left_out from regions order by region") == [
        (24, 2, None),
        (30, 0, "no infective boat has an end that can be staffed"),
    ]
    assert rows(warehouse, "select stations, boats_inspected from optima order by stations") == [(1, 10), (2, 13)]
    assert rows(warehouse, "select distinct site_id from rankings order by site_id") == [("B",), ("D",)]
