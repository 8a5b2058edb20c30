"""Decide between stations and a roster, and fill in what a request leaves to its study."""

import math
from dataclasses import replace

from pyanalytics.errors import InputError, counted
from pyanalytics.inputs.season.shifts import Shift
from pyanalytics.planning.atlas import Atlas
from pyanalytics.planning.request import Request

# Invented, and no survey's: 16 weeks of two six-hour shifts a day, in which a weekend day has 2.5 weekdays' boats,
# and a tenth of the boats come outside any shift.
BUILT_IN = [
    Shift(shift="weekend morning", hours=192.0, share=0.2),
    Shift(shift="weekend afternoon", hours=192.0, share=0.25),
    Shift(shift="weekday morning", hours=480.0, share=0.2),
    Shift(shift="weekday afternoon", hours=480.0, share=0.25),
]


def asks_for_roster(request: Request, atlas: Atlas) -> bool:
    """A study with a wage or records plans in hours, unless stations are counted or priced."""
    if request.roster_options:
        return True
    if request.stations is not None or request.costs is not None:
        return False
    if request.money is None and request.target is None:
        return bool(atlas.recorded)
    has_priced_stations = atlas.has("cost") and atlas.infestation_known
    return atlas.wage is not None or (bool(atlas.recorded) and not has_priced_stations)


def with_defaults(request: Request, atlas: Atlas, is_roster: bool, notes: list[str]) -> Request:
    """Give a roster the study's ramps and wage, and turn its money into hours. Refuse a request with no limit."""
    has_goal = request.money is not None or request.target is not None
    if not is_roster:
        if not has_goal and request.stations is None:
            raise InputError("Give a limit or a goal: --stations, --money, --hours or --target.")
        if request.money is not None and request.costs is None and not atlas.has("cost"):
            notes.append(
                f"No costs were given, so each station costs 1 and --money {request.money:,.15g} allows "
                f"{counted(math.floor(request.money), 'station')}. Pass --costs with the cost of each, or --wage to "
                "buy inspector hours."
            )
        return request
    if not (has_goal or request.hours is not None or request.roster or atlas.recorded):
        raise InputError(f"{request.roster_options[0]} is for a roster. Add --hours, --money with --wage, or --target.")
    wage, hours = request.wage or atlas.wage, request.hours
    if request.money is not None:
        if wage is None:
            raise InputError(
                "In a roster, --money buys hours. Add --wage, the cost of one hour. For stations, give --costs."
            )
        hours = min(request.money / wage, math.inf if hours is None else hours)
    return replace(request, ramps=request.ramps or atlas.ramps, wage=wage, hours=hours)
