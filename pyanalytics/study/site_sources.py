"""Read what a study knows of its sites: where they are, what infests them and what they cost."""

from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from pyanalytics.inputs.formats.paths import locate
from pyanalytics.inputs.infestations.list_file import Choices, Listings, read_infestations
from pyanalytics.inputs.infestations.sightings import MATCHES
from pyanalytics.inputs.movements.trips import Matching
from pyanalytics.inputs.movements.unmatched import by_count
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.sites.shorelines import shorelines
from pyanalytics.inputs.sites.site_lists import read_costs
from pyanalytics.inputs.sites.sites_file import Sites, read_sites
from pyanalytics.study.settings import Study

UNKNOWN_SPECIES = "(unknown)"
INFESTATIONS = pa.schema({"species": pa.string(), "site_id": pa.string()})


@dataclass(frozen=True)
class SiteSources:
    """Sites are numbered by their row in `sites`. Movements are to be read with `matching`."""

    sites: pa.Table
    attributes: pa.Table
    infested: dict[str, list[str]]
    listings: Listings | None
    matching: Matching
    sightings: pa.Table
    outlines: pa.Table

    def tables(self) -> dict[str, pa.Table]:
        """Return the source tables. They tell of the movements too, so those must have been read."""
        pairs = [{"species": name, "site_id": site_id} for name, ids in self.infested.items() for site_id in ids]
        return {
            "input_sites": self.sites,
            "input_attributes": self.attributes,
            "input_infestations": pa.Table.from_pylist(pairs, INFESTATIONS),
            "site_outlines": self.outlines,
            "sighting_matches": self.sightings,
            "unmatched_answers": by_count(self.matching.unmatched),
        }


def read_site_sources(study: Study, reader: Reader) -> SiteSources | None:
    """Read the sites, infestations and costs. Problems go to the report, and None says that there are no sites."""
    report, sites = reader.report, None
    in_columns = () if study.unknown_infestation or study.infestations else study.infested or ("infested",)
    with report.collecting():
        sites = read_sites(reader, study.sites or Path(), in_columns, study.uninfested, study.crs, study.can_staff)
    if sites is None:
        for other in (study.infestations, study.costs):
            with report.collecting():
                if isinstance(other, Path):
                    locate(other)
        return None

    infested = {UNKNOWN_SPECIES: []} if study.unknown_infestation else sites.infested
    listings, sightings = None, MATCHES.empty_table()
    if study.infestations is not None:
        choices = Choices(study.infested, study.as_of, study.uninfested, study.match_within, study.crs)
        with report.collecting():
            listings, sightings = read_infestations(reader, study.infestations, sites, choices)
            infested = {name: list(years) for name, years in listings.years.items()}
    # With --match-within, the projection may be the sightings' alone.
    if study.crs and not (study.match_within or sites.positions.shapes or sites.table["x"].drop_null()):
        report.problems.append(
            f"{sites.index.source}: --crs is for columns x and y, and no site has them. Add them, or drop --crs."
        )
    matching = Matching(sites.index, study.unknown_sites == "drop", sites.names)
    outlines = shorelines(sites.index.ids, sites.positions.shapes, sites.site_of_row)
    table = _with_costs(sites, study, reader)
    return SiteSources(table, sites.attributes, infested, listings, matching, sightings, outlines)


def _with_costs(sites: Sites, study: Study, reader: Reader) -> pa.Table:
    table = sites.table
    if study.costs is not None:
        with reader.report.collecting():
            costs = pa.array(read_costs(reader, study.costs, sites.index), from_pandas=True)
            table = table.set_column(table.column_names.index("cost"), "cost", costs)
    return table
