"""What the charts show, and the choices that select among it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, cached_property, partial
from typing import Any, TypeAlias

Rows: TypeAlias = list[dict[str, Any]]
SHADES = {"infective_boats": "Infective boats", "sites": "Sites", "missed_today": "Boats missed today"}
# The value of a choice that every row answers to.
EVERY = ""


def select(rows: Rows, keys: Sequence[str], chosen: Mapping[str, Any]) -> Rows:
    """Keep the rows that answer to the choices in `keys`. A row has a value for each, a list, or none for any."""

    def answers(given: Any, wanted: Any) -> bool:
        return given in (None, wanted) or (isinstance(given, list) and wanted in given)

    narrowing = [key for key in keys if chosen.get(key) != EVERY]
    return [row for row in rows if all(answers(row.get(key), chosen.get(key)) for key in narrowing)]


class Datasets:
    """The rows for the page of one `region`, or of all. Each dataset is loaded when it is first asked for."""

    def __init__(self, region: str | None, about: dict[str, Any], load: Callable[[str], Rows]) -> None:
        self.region, self.about, self._load = region, about, cache(load)

    def __getitem__(self, name: str) -> Rows:
        return self._load(name)

    @cached_property
    def options(self) -> dict[str, dict[str, str]]:
        """For each choice, its values and their labels."""
        common: dict[str, dict[str, str]] = defaultdict(dict)
        for row in self["choices"]:
            common[row["choice"]][row["value"]] = row["label"]
        regions = {row["area"]: row["label"] for row in self["areas"] if row["plan"] is None}
        years = {year for row in self["forecasts"] for year in range(row["origin_year"] + 1, row["end_year"] + 1)}
        return {
            **common,
            "area": {row["area"]: row["label"] for row in self["areas"]},
            "by": {"hours": "Inspector hours", "stations": "Stations"},
            "staffed_at": {row["staffed_at"]: row["label"] for row in self["staffed"]},
            "part": regions if self.region else {EVERY: "All regions", **regions},
            "year": {str(year): str(year) for year in sorted(years)},
            "shade": {
                name: label for name, label in SHADES.items() if any(r[name] is not None for r in self["regions"])
            },
        }

    def defaults(self, species: str | None = None) -> dict[str, Any]:
        """Start at the first species' region with the most infective boats, a budget near 0.1, and the last year.

        A region with a season's records goes before any without.
        """
        order = list(self.options["species"])
        busiest: dict[str, Any] = max(
            (row for row in self["areas"] if row["plan"] is None and species in (None, row["species"])),
            key=lambda row: (
                row["area"] in self.options["staffed_at"],
                bool(row["optimum"]),
                -order.index(row["species"]),
                row["infective_boats"] or 0,
            ),
            default={},
        )
        staffed = self.options["staffed_at"]
        budget = min(self.options["budget"], key=lambda budget: abs(float(budget) - 0.1))
        return {
            "species": species or busiest.get("species") or order[0],
            "area": busiest.get("area"),
            # With no number, each area opens at today's.
            "stations": None,
            "hours": None,
            "by": "hours" if self.about["plans_in_hours"] else "stations",
            "staffed_at": next((at for at in staffed if at == busiest.get("area")), next(iter(staffed), None)),
            "information": "low_ecological",
            "metric": "degree",
            "method": "initial",
            "budget": budget,
            "group": budget,
            "shade": next(iter(self.options["shade"]), None),
            "part": next(iter(self.options["part"])),
            "year": max(self.options["year"], default=None),
        }

    def of_each_region(self) -> Iterator["Datasets"]:
        """Split these into the datasets of each region in the study, with no further query."""
        homes = {}
        for row in self["areas"]:
            regions = row["plan"]["regions"] if row["plan"] else [row["label"]]
            homes[row["area"]] = regions[0] if len(regions) == 1 else None

        @cache
        def by_home(name: str) -> dict[str | None, Rows]:
            groups = defaultdict(list)
            for row in self[name]:
                groups[homes.get(row.get("part", row.get("area")))].append(row)
            return groups

        def load(region: str, name: str) -> Rows:
            is_common = not any("area" in row or "part" in row for row in self[name][:1])
            return self[name] if is_common else by_home(name).get(region, [])

        with_rosters = {row["area"] for row in self["posts"]}
        planned = (row["label"] for row in self["areas"] if row["optimum"] or row["area"] in with_rosters)
        for region in dict.fromkeys(planned):
            yield Datasets(region, self.about, partial(load, region))
