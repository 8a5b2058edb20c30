"""All that an estimate is made from. Infestations are no part of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from pyanalytics.gravity.answers import Answers
from pyanalytics.gravity.places import Places
from pyanalytics.numerics.arrays import Floats, Records

SIZE = "size"


@dataclass(frozen=True)
class Evidence:
    """`attractions` holds centred logs, by name, with `SIZE` among them. `known_traffic` is NaN where it is blank."""

    places: Places
    attractions: Mapping[str, Floats]
    answers: Answers
    known_traffic: Floats
    total_boats: float | None = None

    @classmethod
    def from_records(cls, sites: Records, names: Sequence[str], answers: Records, total_boats: float | None) -> Self:
        """Read the view `estimate_evidence`."""
        places = Places(np.stack(list(sites["point"])), sites["position_variance"])
        attractions = dict(zip(names, np.stack(list(sites["attractions"])).T, strict=True))
        return cls(places, attractions, Answers.pooled(len(places), **answers), sites["known_traffic"], total_boats)
