"""The season that a roster assumes when it is given none, and what a roster says of its assumptions."""

from collections.abc import Iterator

from pyanalytics.errors import counted
from pyanalytics.inputs.season.shifts import Shift
from pyanalytics.planning.request import Request

# Invented, and no survey's: 16 weeks of two six-hour shifts a day, in which a weekend day has 2.5 weekdays' boats,
# and a tenth of the boats come outside any shift.
BUILT_IN = [
    Shift(shift="weekend morning", hours=192.0, share=0.2),
    Shift(shift="weekend afternoon", hours=192.0, share=0.25),
    Shift(shift="weekday morning", hours=480.0, share=0.2),
    Shift(shift="weekday afternoon", hours=480.0, share=0.25),
]


def assumptions(request: Request, closed: int) -> Iterator[str]:
    """`closed` is the number of sites that have no ramp."""
    if request.shifts is None:
        shifts = "; ".join(f"{each['shift']}, {each['hours']:g} hours, {each['share']:.0%}" for each in BUILT_IN)
        yield (
            f"The built-in season is an assumption, not a measurement. Its shifts and their shares of the boats are: "
            f"{shifts}. Pass --shifts with your own."
        )
    ramps = "boats spread evenly over a site's ramps" if request.ramps else "each site has one ramp"
    stopping = f"{100 * (request.compliance or 1):.10g}% of boats stop for an inspector"
    yield f"The roster assumes that {ramps}, that {stopping}, and that the two ends of a trip are independent."
    if closed:
        yield f"{counted(closed, 'site')} with no ramp cannot be staffed."
