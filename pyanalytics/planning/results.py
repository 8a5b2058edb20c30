"""The answer to a request. docs/plans.md and docs/hours.md describe each field."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal, TypeAlias, get_args, get_type_hints

import pyarrow as pa

from pyanalytics.errors import InputError, listed, quoted

Part: TypeAlias = Literal["sites", "roster", "curve", "changes"]
ARROW_TYPES = {str: pa.string(), bool: pa.bool_(), int: pa.int32(), float: pa.float64()}


@dataclass(frozen=True)
class PlanSite:
    """A station, or a site that a roster staffs."""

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
    hours: float | None = None
    share_met: float | None = None
    weighted_seen: float | None = None
    weighted_lost_without: float | None = None
    share_chosen: float | None = None


@dataclass(frozen=True)
class RosterLine:
    """The inspectors at one site on one shift, at a named `ramp` or else at some of the site's unnamed `ramps`.

    A boat that is met at both ends counts half at each.
    """

    site_id: str
    name: str | None
    region: str
    shift: str
    inspectors: int
    ramps: int
    hours: float
    boats_met: float
    ramp: str | None = None
    ramp_name: str | None = None
    has_records: bool = False


@dataclass(frozen=True)
class PlanShift:
    """A shift that a roster could staff: its hours over the season, and its share of a site's boats."""

    shift: str
    hours: float
    share: float


@dataclass(frozen=True)
class Change:
    """The hours at one ramp on one shift, last season and in a roster. With no `shift`, they belong to none."""

    site_id: str
    name: str | None
    region: str
    ramp: str | None
    ramp_name: str | None
    shift: str | None
    hours_today: float
    hours: float


@dataclass(frozen=True)
class CurvePoint:
    """What a budget of hours inspects."""

    hours: float
    boats_inspected: float
    share_inspected: float | None
    weighted_share: float | None
    status: str


@dataclass(frozen=True)
class Plan:
    """Stations or a roster for an area. A gain is a difference of two shares."""

    regions: tuple[str, ...]
    species: tuple[str, ...]
    infective_boats: float | None
    boats_inspected: float | None
    share_inspected: float | None
    share_low: float | None = field(default=None, kw_only=True)
    share_high: float | None = field(default=None, kw_only=True)
    cost: float
    status: str
    gap: float | None
    sites: tuple[PlanSite, ...]
    one_more_station_adds: float | None = None
    boats_lost: float | None = None
    extra_cost: float | None = None
    alternatives: tuple["Plan", ...] = ()
    notes: tuple[str, ...] = ()
    hours: float | None = None
    roster: tuple[RosterLine, ...] = ()
    more_hours_add: float | None = None
    curve: tuple[CurvePoint, ...] = ()
    is_season_assumed: bool = False
    protect: str | None = None
    weighted_boats: float | None = None
    weighted_inspected: float | None = None
    weighted_share: float | None = None
    boats_lost_to_weighting: float | None = None
    is_estimated: bool = False
    is_relative: bool = False
    has_costs: bool = False
    all_boats: float | None = None
    share_inspected_today: float | None = None
    hours_today: float | None = None
    stations_today: int | None = None
    gain_over_today: float | None = None
    gain_low: float | None = None
    gain_high: float | None = None
    same_hours_gain: float | None = None
    same_hours_gain_low: float | None = None
    same_hours_gain_high: float | None = None
    hours_to_match_today: float | None = None
    shifts: tuple[PlanShift, ...] = ()
    changes: tuple[Change, ...] = ()
    request: dict[str, Any] | None = field(default=None, compare=False)
    inputs: dict[str, Any] | None = field(default=None, compare=False)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    def to_arrow(self, part: Part = "sites") -> pa.Table:
        """Return the sites as an Arrow table, or else the roster, the curve or the changes."""
        kinds: dict[str, type] = {"sites": PlanSite, "roster": RosterLine, "curve": CurvePoint, "changes": Change}
        if part not in kinds:
            raise InputError(f"A plan has no table {quoted(part)}. It has {listed(kinds)}.")
        hints = get_type_hints(kinds[part])
        schema = pa.schema({name: ARROW_TYPES[(get_args(hint) or [hint])[0]] for name, hint in hints.items()})
        return pa.Table.from_pylist([vars(row) for row in getattr(self, part)], schema)
