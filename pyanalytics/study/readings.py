"""What a study's files held, for the parts of a refresh that make tables of their own from it."""

from dataclasses import dataclass

import pyarrow as pa

from pyanalytics.inputs.infestations.list_file import Listings
from pyanalytics.inputs.movements.trips import Trips
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.season.shifts import Shift


@dataclass(frozen=True)
class Readings:
    """Sites are numbered by their row in `sites`.

    `trips` holds each movement file's if the network is to be estimated. Otherwise they go straight to the warehouse.
    The answers of inspections follow them. `recorded` has the ids of the sites with inspections or shifts worked.
    `shifts` are the study's own, if it gives their hours and shares.
    """

    reader: Reader
    sites: pa.Table
    attributes: pa.Table
    infested: dict[str, list[str]]
    listings: Listings | None
    trips: list[Trips]
    recorded: frozenset[str]
    shifts: list[Shift]
