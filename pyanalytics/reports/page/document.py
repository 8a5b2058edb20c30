"""One HTML file that holds the charts, their data and the code that draws them."""

import base64
import json
import re
import zlib
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Any

import altair as alt
import vl_convert

from pyanalytics.options.outputs import write_output
from pyanalytics.reports.charts.datasets import Datasets, Rows
from pyanalytics.reports.charts.figures import Figure, all_figures, bind

ASSETS = Path(__file__).with_name("assets")
VEGA_LITE = ".".join(alt.SCHEMA_VERSION.split(".")[:2])
IMPORT = re.compile(r'^import [^;]+ from "\./(.+)";\n', re.MULTILINE)
FOR_WORDS = (
    *("areas", "trips", "starts", "posts", "rosters", "firm_choices", "surveys", "large_waters", "errors"),
    *("forecasts", "outlook", "risks", "staffed", "rates"),
)
MOST_PLAIN_BYTES = 200_000


def page(datasets: Datasets) -> str:
    figures = all_figures(datasets)
    names = [*FOR_WORDS, *([] if datasets.region else ["regions", "cooperation"])]
    names += [name for figure in figures for name in figure.datasets]
    content = {
        "region": datasets.region,
        "about": datasets.about,
        # As pairs, because JavaScript would reorder an object's keys that look like numbers.
        "options": {key: list(labels.items()) for key, labels in datasets.options.items()},
        "defaults": datasets.defaults(),
        "datasets": {name: _packed(datasets[name]) for name in dict.fromkeys(names)},
        "figures": [_specified(figure) | {"caption": figure.caption(datasets.about)} for figure in figures],
    }
    return filled("page.html", CONTENT=_script_safe_json(content), VEGA=_vega(), SCRIPT=_script())


def filled(template: str, **parts: str) -> str:
    """Put the style sheet and the `parts` in the template's places, each marked as /*NAME*/."""
    parts["STYLE"] = (ASSETS / "page.css").read_text("utf-8")
    # One pass, so that nothing in the user's data is taken for a placeholder.
    return re.sub(r"/\*([A-Z]+)\*/", lambda found: parts[found[1]], (ASSETS / template).read_text("utf-8"))


@cache
def _script() -> str:
    """Join the modules into one, each after those that it imports. So no two may declare the same name."""
    modules = {path.name: path.read_text("utf-8") for path in sorted(ASSETS.glob("*.js"))}
    order = TopologicalSorter({name: IMPORT.findall(source) for name, source in modules.items()}).static_order()
    return "".join(IMPORT.sub("", modules[name]) for name in order)


@cache
def _vega() -> str:
    return vl_convert.javascript_bundle(vl_version=VEGA_LITE)  # type: ignore[call-arg]


@cache
def _specified(figure: Figure) -> dict[str, Any]:
    # No user's data is in a chart yet, so checking it against the schema is left to the tests.
    spec = figure.draw().to_dict(validate=False)
    return {"slot": figure.slot, "datasets": figure.datasets, "keys": figure.keys, "when": figure.when, "spec": spec}


def _packed(rows: Rows) -> Rows | str:
    """Compress a large dataset into Base64, at about a quarter of its size."""
    plain = _script_safe_json(rows).encode()
    return base64.b64encode(zlib.compress(plain)).decode() if len(plain) > MOST_PLAIN_BYTES else rows


def _script_safe_json(content: Any) -> str:
    """Write JSON with no `<`, so that no name can close the script element that holds it."""
    text = json.dumps(content, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
    return text.replace("<", "\\u003c")


def save_figures(datasets: Datasets, folder: Path, form: str) -> None:
    """Save each chart as the page first shows it, once for each species."""
    every_species = list(datasets.options["species"])
    for number, species in enumerate(every_species, start=1):
        suffix = f"-{number}-" + re.sub(r"\W+", "_", species)[:40] if len(every_species) > 1 else ""
        for slot in dict.fromkeys(figure.slot for figure in all_figures(datasets)):
            if (chart := bind(slot, datasets, datasets.defaults(species))) is None:
                continue
            spec = chart.to_dict()
            if form == "svg":
                image = vl_convert.vegalite_to_svg(spec, VEGA_LITE).encode()
            else:
                image = vl_convert.vegalite_to_png(spec, VEGA_LITE, scale=2)
            write_output(folder / f"{slot}{suffix}.{form}", image)
