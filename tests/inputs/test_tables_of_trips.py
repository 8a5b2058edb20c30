"""Matrices, pivot tables and lists, each of which holds the same four routes."""

import pytest

from tests.helpers.driving import refusal, trips
from tests.inputs.files import reading, warnings

SITES = "site_id,name,infested\n11,Alder,1\n12,Birch,0\n13,Cedar,0\n14,Dogwood,1\n15,Elm,0\n16,Elm,0\n"
TRIPS = {("11", "12"): 10, ("11", "13"): 20, ("14", "12"): 90, ("14", "13"): 70}
TABLES = {
    "oblong": "origin,12,13|11,10,20|14,90,70",
    "as tall as it is wide": "origin,12,13,14|11,10,20,0|12,0,0,0|13,0,0,0|14,90,70,0",
    "tall, with a blank corner": ",12,13|11,10,20|12,,|13,,|15,,|14,90,70",
    "wide": "lake,11,12,13,14|11,0,10,20,0|14,0,90,70,0",
    "rows as destinations": r"To \ From,11,14|12,10,90|13,20,70",
    "columns as origins": r"\ origin,11,14|12,10,90|13,20,70",
    "pivot": "Boats,Column Labels,,|Row Labels,12,13,Grand Total|11,10,20,30|14,90,70,160|Grand Total,100,90,190",
    "pivot as a table": "Sum of boats,destination,,|origin,12,13,Total|11,10,20,30|14,90,70,160",
    "totals first": "from,All,12,13|All,190,100,90|11,30,10,20|14,160,90,70",
    "labels last": "Total,13,12,origin|30,20,10,11|160,70,90,14",
    "names": ",Birch,Cedar Lake|Alder,10,20|Dogwood,90,70",
    "names beside ids": "origin,name,12,13|11,Alder,10,20|14,Dogwood,90,70",
    "from and to": "From,To,Trips|11,12,10|11,13,20|14,12,90|14,13,70",
    "to and from": "To Lake,From Lake,boats|Birch,Alder,10|Cedar,Alder,20|Birch,Dogwood,90|Cedar,Dogwood,70",
    "subtotals": "source,target,weight|11,12,10|11,13,20|11 Total,,30|14,12,90|14,13,70|14,Total,160|Total,Total,190",
}


def table(rows, **settings):
    return reading(SITES, rows.replace("|", "\n"), **settings)


@pytest.mark.parametrize("unknown_sites", ["drop", None])
@pytest.mark.parametrize("layout", TABLES)
def test_each_layout_gives_the_same_trips(layout, unknown_sites):
    tables = table(TABLES[layout], **({"unknown_sites": unknown_sites} if unknown_sites else {}))
    assert (trips(tables), warnings(tables)) == (TRIPS, "")


def test_a_corner_that_names_only_destinations_transposes_with_a_warning():
    tables = table("destination,11,14|12,10,90|13,20,70")
    assert (trips(tables), "transposed" in warnings(tables)) == (TRIPS, True)


def test_counts_that_look_like_ids_do_not_make_their_row_the_header():
    assert trips(table(",12,13|11,14,15")) == {("11", "12"): 14, ("11", "13"): 15}


def test_a_total_that_its_row_does_not_reach_is_warned_of():
    assert "adds up to 30" in warnings(table("origin,12,13,Total|11,10,20,75"))


def test_dropping_an_unknown_site_of_a_matrix_keeps_the_others_in_place():
    rows = "origin,12,13,99|11,10,20,5|98,1,1,1|97,1,1,1|14,90,70,5"
    assert "--unknown-sites drop" in refusal(table, rows)
    assert trips(table(rows, unknown_sites="drop")) == TRIPS


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("11,12,10|11,13,20|14,12,90|14,13,70", "name the columns origin"),
        ("0,12,13,14|11,10,20,0|12,0,0,0|13,0,0,0|14,90,70,0", "could hold sites or boats"),
        ("origin,destination,boats|11,12,10|,13,20", "origin is blank"),
        ("origin,destination,boats|11,Elm,10", 'could be any of "15", "16"'),
        ("origin,destination,boats|1,12,10|2,13,20|3,13,20", "no origin is in"),
        ("Inspection lake,11,14|12,10,90", "going to or from"),
        ("inspection_site,From,To|12,11,13", "last_site and next_site"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause_and_no_advice_to_drop(rows, cause):
    message = refusal(table, rows)
    assert (cause in message, "drop" in message) == (True, False)


def test_row_numbers_that_could_be_ids_are_asked_about():
    sites = "site_id,infested\n1,1\n2,0\n3,0\n"
    assert "row numbers or the sites' ids" in refusal(reading, sites, ",2,3\n1,0,5\n2,7,0\n")
    assert "read as ids" in warnings(reading(sites, ",2,1\n1,0,5\n2,7,0\n"))
