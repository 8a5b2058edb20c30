"""Seeded, synthetic records of an inspection programme, for the demo, the tests and the benchmark."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pyanalytics.numerics.arrays import Floats, Indices, Mask

DAYS, OPENS, HOURS = 112, 6, 14
RAMP_NAMES = ("North", "South", "East", "West", "Dam", "Park")
SHARE_ANSWERING = 0.9


@dataclass(frozen=True)
class SeasonRecords:
    inspections: pa.Table
    timesheet: pa.Table


def season_records(
    ids: pa.ChunkedArray, ramps: Indices, movements: pa.Table, years: Sequence[int], effort: float, seed: int
) -> SeasonRecords:
    """Staff each site's `ramps`, which may be 0, on about the share `effort` of the weekend days of some summers.

    As in real programmes, the ramps of one lake are unequally busy, and inspectors mostly work the busy hours.
    """
    random = np.random.RandomState(seed)
    site = np.repeat(np.arange(len(ramps)), np.minimum(ramps, len(RAMP_NAMES)))
    names = pa.array(RAMP_NAMES).take(np.arange(len(site)) - np.searchsorted(site, site))
    ramp_share = random.lognormal(0, 0.7, len(site))
    ramp_share /= np.bincount(site, ramp_share)[site]
    keenness = effort * random.lognormal(0, 0.5, len(site))
    here, there, is_entering, boats = _ends(ids, movements)
    by_site, before = np.bincount(here, boats, len(ramps)), np.cumsum(boats)

    inspections, timesheet = [], []
    for year in years:
        days = np.datetime64(f"{year}-05-17") + np.arange(DAYS)
        is_weekend = ~np.is_busday(days)
        busy = _share_by_hour(random, is_weekend)
        ramp, day = np.nonzero(random.rand(len(site), DAYS) < np.outer(keenness, np.where(is_weekend, 1, 0.35)))
        length = random.randint(4, 9, len(day))
        start = np.clip(np.round(random.normal(7 - length / 2, 1.8)), 0, HOURS - length).astype(np.int64)
        where = {"site_id": ids.take(site[ramp]), "ramp": names.take(ramp)}
        times = {"start": _clock(60 * (OPENS + start)), "end": _clock(60 * (OPENS + start + length))}
        timesheet.append(pa.table({"date": days[day], **where, **times}))

        shift, hour = np.nonzero((start[:, None] <= np.arange(HOURS)) & (np.arange(HOURS) < (start + length)[:, None]))
        met = random.poisson((by_site[site] * ramp_share)[ramp[shift]] * busy[day[shift], hour])
        shift, hour = shift.repeat(met), hour.repeat(met)
        at = site[ramp[shift]]
        end = np.searchsorted(before, np.cumsum(by_site)[at] - random.rand(len(at)) * by_site[at])
        end = end.clip(np.searchsorted(here, at), np.searchsorted(here, at, "right") - 1)
        answers = random.rand(len(at)) < SHARE_ANSWERING
        columns = {"date": days[day[shift]], "time": _clock(60 * (OPENS + hour) + random.randint(60, size=len(at)))}
        columns |= {name: column.take(shift) for name, column in where.items()}
        columns["direction"] = pa.array(["leaving", "entering"]).take(is_entering[end].astype(np.int64))
        for name, is_asked in (("last_site", is_entering[end]), ("next_site", ~is_entering[end])):
            columns[name] = ids.take(pa.array(there[end], mask=~(answers & is_asked)))
        inspections.append(pa.table(columns))
    return SeasonRecords(
        pa.concat_tables(inspections).sort_by([("date", "ascending"), ("time", "ascending")]),
        pa.concat_tables(timesheet).sort_by("date"),
    )


def _ends(ids: pa.ChunkedArray, movements: pa.Table) -> tuple[Indices, Indices, Mask, Floats]:
    """List each route at both its ends, in the order of those: the end, the other end, its direction and its boats."""
    origin, destination = (pc.index_in(movements[end], ids).to_numpy() for end in ("origin", "destination"))
    here, there = np.append(origin, destination), np.append(destination, origin)
    order = np.argsort(here, kind="stable")
    return here[order], there[order], order >= len(origin), np.tile(movements["boats"].to_numpy(), 2)[order]


def _share_by_hour(random: np.random.RandomState, is_weekend: Mask) -> Floats:
    """Spread a season's boats over its days and hours. They peak in July, at weekends and around midday."""
    day = np.where(is_weekend, 2.6, 1) * random.lognormal(0, 0.3, DAYS) * np.exp(-(((np.arange(DAYS) - 52) / 65) ** 2))
    hour = 0.15 + np.exp(-(((OPENS + np.arange(HOURS) - np.where(is_weekend, 11.5, 15)[:, None]) / 4) ** 2))
    boats: Floats = day[:, None] * hour
    return boats / float(boats.sum())


def _clock(minutes: Indices) -> pa.Array:
    return pa.array([f"{minute // 60:02}:{minute % 60:02}" for minute in range(24 * 60)]).take(minutes)
