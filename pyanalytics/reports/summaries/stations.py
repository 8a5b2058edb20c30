"""What a refresh answers: where to inspect, in the regions that have most at stake."""

from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import Any

from duckdb import DuckDBPyConnection

from pyanalytics.errors import counted, roughly
from pyanalytics.reports.blocks import Block
from pyanalytics.reports.summaries import season
from pyanalytics.reports.summaries.rows import named_rows
from pyanalytics.reports.summaries.wording import first_few, percent

BEST_PLANS = """
    with stations as (
        select species, region, unnest(site_ids) as site_id, generate_subscripts(site_ids, 1) as place
        from headline_plans
    ),

    named as (
        select species, region, list(coalesce(sites.name, site_id) order by place) as names
        from stations
        inner join sites using (region, site_id)
        group by all
    )

    from headline_plans
    inner join named using (species, region)
    inner join species_names using (species)
    left join headline_intervals using (species, region)
    order by species, infective_boats desc, region
"""
BUSIEST_SITES = """
    select region, list(coalesce(sites.name, site_id) order by rank)
    from rankings
    inner join sites using (region, site_id)
    where (information, metric, method) = ('low_ecological', 'degree', 'initial') and rank <= 5 and score > 0
    group by region
    order by stable_sum(score) desc, region
    limit 4
"""
BUSIEST_SHIFTS = """
    select coalesce(sites.name, site_id), ramp_name, shift, boats_per_hour, boats_per_hour_low, boats_per_hour_high
    from ramp_rates
    inner join sites using (site_id)
    where sites.can_staff
    qualify row_number() over (partition by site_id order by boats_per_hour desc, ramp, shift) = 1
    order by boats_per_hour desc, site_id
    limit 3
"""
MOST_HOURS = """
    select region, (select count(distinct region) from sites) = 1 as is_only_one
    from hours_worked
    inner join sites using (site_id)
    where region is not null
    group by region
    order by sum(hours_paid) desc, region
    limit 1
"""


@dataclass(frozen=True)
class Answer:
    """Sentences, and the arguments of the `plan` command that goes further."""

    blocks: list[Block]
    plan: list[str]


def best_stations(connection: DuckDBPyConnection, is_relative: bool) -> Answer | None:
    """Give the headline plans. An estimate that `is_relative` has no scale, and so no count of boats to print."""
    if not (plans := named_rows(connection, BEST_PLANS)):
        return None
    blocks: list[Block] = []
    for (label, regions), group in groupby(plans, itemgetter("label", "regions")):
        shown = list(group)
        which = "region" if len(shown) == 1 else f"{len(shown)} regions"
        most = f", in the {which} with most infective boats of the {regions} studied"
        lines = [f"Where to inspect for {label}{most * (regions > len(shown))}:"]
        for plan in shown:
            lines += [f"  {_sentence(plan, is_relative)}", first_few("    ", plan["names"])]
        blocks.append(lines)
    first = max(plans, key=itemgetter("infective_boats"))
    return Answer(blocks, [word for key in ("region", "species", "stations") for word in (f"--{key}", str(first[key]))])


def busiest_sites(connection: DuckDBPyConnection) -> Answer | None:
    """Rank by degree, which is the best that can be done where infestation is unknown."""
    regions = connection.execute(BUSIEST_SITES).fetchall()
    if not regions:
        return None
    lines = [
        "Where to inspect: infestation is unknown, so these are the sites with most boats, in the busiest regions."
    ]
    lines += [first_few(f"  {region}: ", names) for region, names in regions]
    ranking = ["--metric", "degree", "--information", "low_ecological"]
    return Answer([lines], ["--region", regions[0][0], "--stations", str(len(regions[0][1])), *ranking])


def measured_season(connection: DuckDBPyConnection) -> Answer | None:
    """Give the season that the records show, and ask for a roster in the region that worked most hours."""
    if not (blocks := season.summarize(connection)):
        return None
    lines = ["Where an inspector meets most boats in an hour, with a 90% interval:"]
    for site, ramp, shift, rate, low, high in connection.execute(BUSIEST_SHIFTS).fetchall():
        place = site if ramp is None else f"{site} ({ramp})"
        lines.append(f"  {place}, {shift}: {rate:,.1f} ({low:,.1f} to {high:,.1f}).")
    plan: list[str] = []
    for region, is_only_one in connection.execute(MOST_HOURS).fetchall():
        plan = ["--all-regions"] if is_only_one else ["--region", region]
    return Answer([*blocks, lines], plan)


def _sentence(plan: dict[str, Any], is_relative: bool) -> str:
    share, total = percent(plan["share_inspected"]), plan["infective_boats"]
    boats = counted(round(total) if total >= 100 else total, "infective boat")
    if plan["share_low"] is not None:
        boats = "the infective boats" if is_relative else f"some {counted(roughly(total), 'infective boat')}"
        if plan["share_low"] < plan["share_high"]:
            share += f" (likely {plan['share_low']:.0%} to {plan['share_high']:.0%})"
    sentence = f"{plan['region']}: {_inspect(plan['stations'], ' station')} {share} of {boats}."
    if plan["stations_today"]:
        sentence += f" Today's {_inspect(plan['stations_today'])} {percent(plan['share_inspected_today'])}."
    return sentence


def _inspect(count: int, noun: str = "") -> str:
    return f"1{noun} inspects" if count == 1 else f"{count:,}{noun}{'s' * bool(noun)} inspect"
