"""The forecast's tables, and what a refresh says of them."""

from types import SimpleNamespace

import duckdb
import numpy as np
import pyarrow as pa
import pytest
from scipy.spatial.distance import cdist

from pyanalytics import query, refresh
from pyanalytics.reports.summaries.forecast import headlines
from tests.helpers.driving import read, refusal, rows, value
from tests.helpers.invasions import invade, lakes

LAKES = lakes(240)
IDS = np.array([f"L{number:03d}" for number in range(240)])
# Mussels spread. Weed goes to the largest lakes in turn, which no fit can better. Snails are on three lakes.
YEARS = {
    "mussel": invade(LAKES, [8] * 12, boats=100),
    "weed": np.where((place := (-LAKES.size).argsort().argsort()) < 52, 2000 + place // 4, np.inf),
    "snail": np.r_[2009, 2010, 2012, np.full(237, np.inf)],
}
SUITS_SNAILS = np.arange(240) < 200
PUBLIC = ("site_risks", "region_forecasts", "total_forecasts", "forecast_parameters", "backtests", "forecasts")


def study(years=YEARS, order=slice(None), **settings):
    origin, destination = LAKES.boats.nonzero()
    sites = {"site_id": IDS, "region": [f"R{n % 24}" for n in range(240)], "size": LAKES.size}
    sites |= {"x": 1000 * LAKES.km[:, 0], "y": 1000 * LAKES.km[:, 1], "calcium": 1.0 * SUITS_SNAILS}
    listings = [
        {"species": species, "site_id": site_id, "year": int(year)}
        for species, of_each in years.items()
        for site_id, year in zip(IDS.tolist(), of_each, strict=True)
        if year < np.inf
    ]
    return {
        "sites": pa.table({name: column[order] for name, column in sites.items()}),
        "movements": pa.table(
            {"origin": IDS[origin], "destination": IDS[destination], "boats": LAKES.boats[origin, destination]}
        ),
        "infestations": pa.Table.from_pylist(listings[order]),
        "infested": list(years),
        "forecast": 4,
        "suitability": "snail=calcium",
        # No region is this large, so there is no study of stations to wait for.
        "min_sites": 100,
        "workers": 1,
    } | settings


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("forecast")
    now = refresh(**study(warehouse=folder / "now.duckdb"))
    cut = {species: np.where(years <= 2008, years, np.inf) for species, years in YEARS.items() if species != "snail"}
    then = refresh(**study(cut, suitability=None, warehouse=folder / "then.duckdb"))
    return SimpleNamespace(now=now.warehouse, printed=str(now), then=then.warehouse)


def auc_and_hits(score, was_listed):
    ahead = np.sign(score[was_listed, None] - score[~was_listed])
    return (ahead.mean() + 1) / 2, was_listed[np.argsort(-score, kind="stable")[:100]].sum()


def test_a_back_test_scores_the_forecast_that_the_list_of_its_day_would_have_given(made):
    risks = rows(made.then, "select risk from site_risks where species = 'mussel' and year = 2012 order by site_id")
    is_left = YEARS["mussel"] > 2008
    risk, was_listed = np.ravel(risks), YEARS["mussel"][is_left] <= 2012
    (row,) = query("from backtests where species = 'mussel' and origin_year = 2008", made.now).to_pylist()
    assert (row["end_year"], row["candidates"], row["observed"]) == (2012, is_left.sum(), was_listed.sum())
    assert row["expected"] == pytest.approx(risk.sum(), rel=1e-12)
    assert row["skill"] == pytest.approx(1 - ((risk - was_listed) ** 2).mean() / was_listed.var())
    for prefix, score in {
        "": risk,
        "size_": LAKES.size[is_left],
        "nearness_": -cdist(LAKES.km[~is_left], LAKES.km[is_left]).min(axis=0),
        "boats_": LAKES.boats[~is_left].sum(axis=0)[is_left],
    }.items():
        assert (row[f"{prefix}auc"], row[f"{prefix}hits"]) == pytest.approx(auc_and_hits(score, was_listed))


def test_later_rows_the_order_of_rows_and_the_workers_change_nothing(made):
    years = {name: np.minimum(YEARS[name], 2009 + 20 * SUITS_SNAILS) for name in ("mussel", "weed")}
    other = refresh(**study(years, slice(None, None, -1), as_of=2008, suitability=None, workers=2)).warehouse
    for table in PUBLIC:
        assert rows(other, f"from {table} order by all") == rows(made.then, f"from {table} order by all") != []


def test_every_site_not_listed_has_a_risk_in_each_year_after_the_lists_last(made):
    assert rows(made.now, "select species, min(year), max(year), count(*) from site_risks group by 1 order by 1") == [
        (species, 2013, 2016, 4 * np.isinf(YEARS[species]).sum()) for species in sorted(YEARS)
    ]


def test_suitability_applies_to_the_species_that_it_names(made):
    ruled_out = rows(made.now, "select distinct species, site_id from site_risks where risk = 0 order by all")
    assert ruled_out == [("snail", site_id) for site_id in IDS[~SUITS_SNAILS]]


def test_a_refresh_prints_ten_sites_the_record_and_the_limits(made):
    top = "select site_id from site_risks where species = 'mussel' and year = 2016 order by risk desc limit 10"
    lines = made.printed.split("mussel: the sites most at risk")[1].split("\n\n")[0].splitlines()
    assert [(line.split()[0],) for line in lines[3:]] == rows(made.now, top)
    record = value(made.now, "select record from forecasts where species = 'mussel'")
    expected, observed = rows(
        made.now, "select expected, observed from backtests where origin_year = 2008 order by species"
    )[0]
    assert f"as of 2008, the forecast expected {expected:.0f} new listings by 2012 and {observed} came" in record
    assert record in made.printed
    assert "forecasts listing, which can come years after arrival" in made.printed


def test_risks_are_printed_only_for_a_species_whose_back_tests_show_skill(made):
    assert rows(made.now, "select species from forecasts where not has_skill") == [("snail",)]
    with duckdb.connect(made.now, read_only=True) as connection:
        lines = headlines(connection)
    mussel, snail = lines[:3], lines[3:6]
    assert len(lines) == 9
    assert max(map(len, lines)) <= 120
    top = "from site_risks where species = '{}' and year = 2016 order by risk desc limit 1"
    (_, site_id, _, risk), (_, first_snail, _, _) = (rows(made.now, top.format(s))[0] for s in ("mussel", "snail"))
    assert f"listed: {site_id} in R{int(site_id[1:]) % 24} ({risk:.0%})" in mussel[1]
    assert all("all regions" in line for line in (mussel[0], mussel[2]))
    assert f"listed: {first_snail} in" in snail[1]
    assert "%" not in "".join(snail)
    assert "only the order" in snail[2]
    assert made.printed.split("snail: the sites most at risk")[1].splitlines()[1].split()[-1] == "region"


def test_a_list_that_turns_from_large_sites_to_small_ones_has_no_skill():
    place = LAKES.size.argsort().argsort()
    years = np.select([place >= 200, place < 24], [2000 + (239 - place) // 6, 2007 + place // 4], np.inf)
    warehouse = refresh(**study({"weed": years}, suitability=None)).warehouse
    assert value(warehouse, "select count(*) from backtests where verdict <> 'too few to tell'") > 0
    assert value(warehouse, "select has_skill from forecasts") is False


def test_a_refresh_says_where_a_rival_wins_and_where_there_are_too_few_listings(made):
    records = dict(rows(made.now, "select species, record from forecasts"))
    assert "a simple rival (size alone) ranked the sites better" in records["weed"]
    assert "too few listings or sites to tell" in records["snail"]
    assert rows(made.now, "select species from forecasts where is_fallback") == [("snail",)]
    assert all(record in made.printed for record in records.values())


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"infestations": pa.table({"site_id": ["L001"], "species": ["snail"]})}, "Add a column year"),
        ({"infestations": pa.table({"site_id": ["L001"], "species": ["snail"], "year": [""]})}, "Add a column year"),
        ({"infestations": None}, "Pass one as --infestations"),
        ({"suitability": "size"}, "above 1"),
        ({"suitability": "calcuim"}, 'Did you mean "calcium"'),
        ({"suitability": "slug=calcium"}, "with a species of"),
        ({"forecast": None}, "applies only to --forecast"),
        ({"forecast": 31}, "from 1 to 30"),
    ],
)
def test_what_cannot_be_forecast_is_refused_with_the_remedy(settings, words):
    assert words in refusal(read, **study(infested=["snail"], **settings))
