"""The sites that a plan must have, and those that it cannot have."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from pyanalytics.errors import InputError, counted, did_you_mean, quoted
from pyanalytics.inputs.formats.paths import locate
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.sites.site_lists import read_site_list
from pyanalytics.options.frames import Source
from pyanalytics.planning.atlas import Atlas
from pyanalytics.planning.request import Request


def locks(request: Request, atlas: Atlas, area: set[int], reader: Reader, folder: Path) -> tuple[set[int], set[int]]:
    """Return the sites that are locked in, and those locked out. Files of locks are found from `folder`."""
    find = partial(atlas.find, area=area)

    def entries(given: Iterable[str | Source], option: str) -> Iterable[tuple[str, str]]:
        for value in given:
            if isinstance(value, str) and (find(value) or not _is_file(folder / value)):
                yield value, option
            else:
                yield from read_site_list(reader, folder / value if isinstance(value, str) else value, find)

    lock_in = set(sites_named(entries(request.lock_in, "--lock-in"), atlas, area, ", and no file"))
    lock_out = set(sites_named(entries(request.lock_out, "--lock-out"), atlas, area, ", and no file"))
    if both := lock_in & lock_out:
        raise InputError(f"A site cannot be locked both in and out: {atlas.listed(both)}.")
    if outside := lock_in - area:
        raise InputError(f"A site that is locked in must be in the area, unlike {atlas.listed(outside)}.")
    if barred := lock_in & atlas.unstaffable:
        raise InputError(
            f"--lock-in: {atlas.listed(barred)} cannot be staffed, by the column that --can-staff names. "
            "Drop the lock, or correct the sites file and refresh."
        )
    return lock_in, lock_out


def sites_named(entries: Iterable[tuple[str, str]], atlas: Atlas, area: set[int], nor: str = "") -> list[int]:
    """Return the one site that each entry means. An entry is an id or a name, and where it was written."""
    sites, problems = [], []
    for typed, where in entries:
        sites += (found := atlas.find(typed, area))
        if not found:
            near = did_you_mean(typed, filter(None, (atlas.names[site] for site in area)))
            problems.append(f"{where}: {quoted(typed)} is no site's id or name{nor}.{near}")
        elif len(found) > 1:
            problems.append(f"{where}: {quoted(typed)} could be any of {atlas.listed(found)}. Give the id.")
    if problems:
        raise InputError(*problems)
    return sites


def allowed_ids(entries: Sequence[tuple[str, str]], atlas: Atlas, area: set[int], allowed: set[int]) -> Iterator[str]:
    """Yield the id of the site that each entry means, which must be one that the plan may staff."""
    for (_, where), site in zip(entries, sites_named(entries, atlas, area), strict=True):
        if site not in allowed:
            why = "cannot be staffed, by --can-staff" if site in atlas.unstaffable else "is locked out, or has no ramp"
            raise InputError(f"{where}: {atlas.listed([site])} {why if site in area else 'is not in the area'}.")
        yield atlas.index.ids[site]


def kept_stations(atlas: Atlas, area: set[int], allowed: set[int], lock_in: set[int], notes: list[str]) -> set[int]:
    """Return those of today's stations that can be kept and are not locked in. Add to `notes` how they count."""
    if not atlas.has("has_station"):
        raise InputError(
            "--keep-current: the sites do not say where today's stations are. Add a yes/no column has_station "
            "and refresh, or name them with --lock-in."
        )
    current = area & atlas.with_station
    kept = current & allowed
    notes.append(
        f"The plan keeps {counted(len(kept), 'station')} of today's. They count against the limits, so "
        f"--stations {len(kept | lock_in) + 3} leaves room for 3 more."
        if current
        else "The area has no station today, so --keep-current keeps none."
    )
    if dropped := current - kept:
        notes.append(
            f"Not kept, for being locked out, ruled out by --can-staff, or having no ramp: {atlas.listed(dropped)}."
        )
    return kept - lock_in


def _is_file(path: Path) -> bool:
    try:
        locate(path)
    except InputError:
        return False
    return True
