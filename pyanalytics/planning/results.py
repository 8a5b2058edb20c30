"""The answer to a request."""

from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True)
class PlanSite:
    """A station. docs/plans.md describes each field."""

    site_id: str
    name: str | None
    region: str
    status: str
    locked_in: bool
    cost: float
    boats_seen: float | None
    boats_only_here: float | None
    latitude: float | None
    longitude: float | None
    boats_lost_without: float | None = None
    extra_cost_without: float | None = None


@dataclass(frozen=True)
class Plan:
    """Stations for an area. Boats are None where infestation is unknown. docs/plans.md describes each field."""

    regions: tuple[str, ...]
    species: tuple[str, ...]
    infective_boats: float | None
    boats_inspected: float | None
    share_inspected: float | None
    cost: float
    status: str
    gap: float | None
    sites: tuple[PlanSite, ...]
    one_more_station_adds: float | None = None
    boats_lost: float | None = None
    extra_cost: float | None = None
    alternatives: tuple["Plan", ...] = ()
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)
