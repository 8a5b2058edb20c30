"""The least hours that a request demands at a site or at one of its ramps."""

from collections.abc import Iterator
from typing import TypedDict

from pyanalytics.errors import InputError, quoted
from pyanalytics.planning.atlas import Atlas
from pyanalytics.planning.locks import allowed_ids
from pyanalytics.planning.request import parse_hours


class Minimum(TypedDict):
    """With no `ramp` it is the whole site's. With no `site_id` it is that of the one ramp of this name in the area."""

    site_id: str | None
    ramp: str | None
    hours: float
    where: str


def minimums(given: tuple[str, ...], atlas: Atlas, area: set[int], allowed: set[int]) -> Iterator[Minimum]:
    """Read values of the form SITE=HOURS, SITE/RAMP=HOURS or RAMP=HOURS. Only the records know the ramps."""
    for item in given:
        where, (place, _, written) = f"--min-hours {quoted(item)}", (part.strip() for part in item.rpartition("="))
        try:
            hours = parse_hours(written if place else None)
        except ValueError:
            raise InputError(f'{where}: write it as SITE=HOURS or SITE/RAMP=HOURS, such as "Long Lake=200".') from None
        # A name may hold a slash too, so each place is tried, the longest name first.
        ends = [at for at, character in enumerate(place + "/") if at and character == "/"]
        cuts = [(place[:at].strip(), place[at + 1 :].strip()) for at in reversed(ends)]
        typed, ramp = next((cut for cut in cuts if atlas.find(cut[0], area)), (place, ""))
        if atlas.recorded and not atlas.find(typed, area):
            yield Minimum(site_id=None, ramp=place, hours=hours, where=where)
        else:
            (site_id,) = allowed_ids([(typed, where)], atlas, area, allowed)
            yield Minimum(site_id=site_id, ramp=ramp or None, hours=hours, where=where)
