"""What a refresh answers: where to inspect, in the regions that have most at stake."""

from dataclasses import dataclass
from itertools import groupby

from duckdb import DuckDBPyConnection

from pyanalytics.errors import counted
from pyanalytics.reports.blocks import Block
from pyanalytics.reports.summaries import season
from pyanalytics.reports.summaries.wording import first_few, percent, roughly

REGIONS_SHOWN, DEFAULT_STATIONS = 4, 5
BEST_PLANS = f"""
    with asked as (
        select
            species,
            region,
            regions.infective_boats,
            least(regions.covering_budget, coalesce(nullif(today.stations, 0), {DEFAULT_STATIONS})) as stations,
            today.stations as stations_today,
            today.boats_inspected / regions.infective_boats as share_today,
            count(*) over (partition by species) as regions
        from regions
        left join current_stations as today using (species, region)
        where regions.in_study
        qualify
            row_number() over (partition by species order by regions.infective_boats desc, region)
            <= greatest(1, {REGIONS_SHOWN} // count(distinct species) over ())
    ),

    seen as (
        select species, region, site_id, stable_sum(infective_matrix.boats) as boats
        from asked
        inner join optimal_site_runs using (species, region)
        inner join infective_matrix using (species, region)
        where stations between first_stations and last_stations and site_id in (origin, destination)
        group by all
    )

    select
        asked.*,
        species_names.label,
        optima.boats_inspected / asked.infective_boats as share,
        list(site_id order by seen.boats desc, site_id) as site_ids,
        list(coalesce(sites.name, site_id) order by seen.boats desc, site_id) as names
    from asked
    inner join species_names using (species)
    inner join optima using (species, region, stations)
    inner join seen using (species, region)
    inner join sites using (region, site_id)
    group by all
    order by species, asked.infective_boats desc, region
"""
BUSIEST_SITES = f"""
    select region, list(coalesce(sites.name, site_id) order by rank)
    from rankings
    inner join sites using (region, site_id)
    where
        (information, metric, method) = ('low_ecological', 'degree', 'initial')
        and rank <= {DEFAULT_STATIONS}
        and score > 0
    group by region
    order by stable_sum(score) desc, region
    limit {REGIONS_SHOWN}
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
    select region, sum(hours_paid) as hours
    from hours_worked
    inner join sites using (site_id)
    where region is not null
    group by region
    order by hours desc, region
    limit 1
"""


@dataclass(frozen=True)
class Answer:
    """Sentences, and the arguments of the `plan` command that goes further."""

    blocks: list[Block]
    plan: list[str]


@dataclass(frozen=True)
class BestPlan:
    """A region's stored optimum at today's number of stations, with its sites in the order of the boats they see."""

    species: str
    region: str
    infective_boats: float
    stations: int
    stations_today: int | None
    share_today: float | None
    regions: int
    label: str
    share: float
    site_ids: list[str]
    names: list[str]


def best_stations(connection: DuckDBPyConnection, is_relative: bool | None) -> Answer | None:
    plans = [BestPlan(*row) for row in connection.execute(BEST_PLANS).fetchall()]
    if not plans:
        return None
    blocks: list[Block] = []
    for _, group in groupby(plans, lambda plan: plan.species):
        first, *others = shown = list(group)
        which = f"{len(shown)} regions" if others else "region"
        most = f", in the {which} with most infective boats of the {first.regions} studied"
        lines = [f"Where to inspect for {first.label}{most * (first.regions > len(shown))}:"]
        for plan in shown:
            lines += [f"  {_sentence(plan, is_relative)}", first_few("    ", plan.names)]
        blocks.append(lines)
    return Answer(
        blocks, ["--region", plans[0].region, "--species", plans[0].species, "--stations", str(plans[0].stations)]
    )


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
    """Give the season that the records show, and ask for a roster of as many hours in the region that had most."""
    if not (blocks := season.summarize(connection)):
        return None
    lines = ["Where an inspector meets most boats in an hour, with a 90% interval:"]
    for site, ramp, shift, rate, low, high in connection.execute(BUSIEST_SHIFTS).fetchall():
        place = site if ramp is None else f"{site} ({ramp})"
        lines.append(f"  {place}, {shift}: {rate:,.1f} ({low:,.1f} to {high:,.1f}).")
    asked = connection.execute(MOST_HOURS).fetchall()
    plan = [word for region, hours in asked for word in ("--region", region, "--hours", f"{hours:.0f}")]
    return Answer([*blocks, *season.details(connection), lines], plan)


def _sentence(plan: BestPlan, is_relative: bool | None) -> str:
    """`is_relative` is None for movements that were given. An estimate with no scale has no count worth printing."""
    boats = "the infective boats"
    if not is_relative:
        boats = counted(round(plan.infective_boats, 0 if plan.infective_boats >= 100 else 3), "infective boat")
        boats = boats if is_relative is None else f"about {counted(roughly(plan.infective_boats), 'infective boat')}"
    best = "the best station inspects" if plan.stations == 1 else f"the best {plan.stations:,} stations inspect"
    today = ""
    if plan.stations_today and plan.share_today is not None:
        today = (
            f" Today's {plan.stations_today:,} inspect{'s' * (plan.stations_today == 1)} {percent(plan.share_today)}."
        )
    return f"{plan.region}: {best} {percent(plan.share)} of {boats}.{today}"
