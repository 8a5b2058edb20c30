"""Which outlines are drawn for the regions."""

import json
from pathlib import Path

import numpy as np
import pytest

from pyanalytics import dashboard
from pyanalytics.inputs.sites.outlines import Outline, read_outlines
from pyanalytics.reports.charts.boundaries import match_outlines, to_features
from tests.helpers.driving import refusal

# Two unit squares side by side, which share the first arc.
TOPOLOGY = {
    "type": "Topology",
    "transform": {"scale": [0.5, 0.5], "translate": [-94, 45]},
    "arcs": [[[2, 0], [0, 2]], [[2, 2], [-2, 0], [0, -2], [2, 0]], [[2, 0], [2, 0], [0, 2], [-2, 0]]],
    "objects": {
        "counties": {
            "type": "GeometryCollection",
            "geometries": [
                {"type": "Polygon", "arcs": [[0, 1]], "properties": {"code": "1", "NAME": "St. Louis"}},
                {"type": "Polygon", "arcs": [[2, -1]], "properties": {"code": "2", "NAME": "Cook"}},
            ],
        }
    },
}


def square(name, state, west, south):
    ring = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)], dtype=float) + np.array([west, south])
    return Outline([[ring]], {"name": name, "state": state})


NATION = [
    square("Lake", "FL", -82, 28),
    square("Cass", "ND", -97, 46),
    square("Cass", "MN", -96, 46),
    square("Wadena", "MN", -95, 46),
    square("Lake", "MN", -94, 46),
    square("Maui", "HI", -157, 20),
]


def drawn(outlines, **sites):
    positions = {region: np.reshape(places, (-1, 2)) for region, places in sites.items()}
    return [(each.label, each.properties["state"]) for each in match_outlines(outlines, positions, "map.json")]


def test_sites_pick_among_namesakes_and_only_the_outlines_between_them_are_added(caplog):
    assert drawn(NATION, cass=[-95.9, 46.5], lake=[-93.5, 46.5]) == [("Wadena", "MN"), ("Cass", "MN"), ("Lake", "MN")]
    assert drawn(NATION, cass=[-96.1, 46.5]) == [("Cass", "ND")]
    assert caplog.text == ""


def test_a_port_off_the_coast_takes_the_nearest_namesake():
    assert drawn(NATION, lake=[-92.9, 46.5]) == [("Lake", "MN")]


def test_a_lone_namesake_far_from_the_study_is_not_drawn(caplog):
    assert drawn(NATION, cass=[-95.9, 46.5], maui=[-95.5, 47.5]) == [("Cass", "MN")]
    assert 'no boundary for "maui"' in caplog.text


def test_with_no_positions_namesakes_are_ambiguous(caplog):
    assert drawn(NATION, cass=[], wadena=[]) == [("Wadena", "MN")]
    assert 'ambiguous: it has several outlines named "cass"' in caplog.text


def test_names_match_whatever_their_case_and_punctuation():
    Path("map.json").write_text(json.dumps(TOPOLOGY))
    positions = dict.fromkeys(["saint louis", "COOK"], np.empty((0, 2)))
    west, east = to_features(match_outlines(read_outlines(Path("map.json")), positions, "map.json"), 1.0)
    assert (west["region"], east["region"]) == ("saint louis", "COOK")
    assert east["geometry"]["coordinates"] == [[[[-93, 45], [-92, 45], [-92, 46], [-93, 46], [-93, 45]]]]


@pytest.mark.parametrize("content", ["not json", "[]", '{"type": "FeatureCollection", "features": []}'])
def test_a_file_with_no_polygons_is_refused(pond_warehouse, content):
    Path("map.json").write_text(content)
    assert "map.json" in refusal(dashboard, pond_warehouse, boundaries="map.json")
