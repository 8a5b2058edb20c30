"""A forecast's parameters and weak points, in words for a biologist."""

from typing import NamedTuple

import numpy as np

from pyanalytics.errors import counted
from pyanalytics.numerics.arrays import Floats, Mask
from pyanalytics.spread.forecasting import FEWEST_LISTINGS, Forecast
from pyanalytics.spread.hazard import COVARIATES, FRAILTY, POWER, ROUTES
from pyanalytics.spread.history import History
from pyanalytics.spread.intervals import INTERVAL
from pyanalytics.spread.nearness import ADJACENT_KM, NEARBY_KM, nearness

DRAWS = 2000
QUIET_YEARS = 5
MEANINGS = {
    "size": "A site ten times the median size is {} times as likely to be listed as a median one with as many boats.",
    "great_size": "A site a hundred times the median size is {} times as likely as one ten times that size.",
    "traffic": "Twice the arriving boats, from anywhere, make a site {} times as likely to be listed.",
    "crowd": "Twice as many sites nearby, listed or not, make a site {} times as likely at the same exposure.",
    "boats": "A site that gets a tenth of its boats from listed sites is {} times as likely as one with no exposure.",
    "adjacent": "One listed site 2 km away makes a site {} times as likely to be listed as one with no exposure.",
    "nearby": "One listed site 15 km away makes a site {} times as likely to be listed as one with no exposure.",
    "exposure": "Twice the exposure to listed sites makes a much exposed site {} times as likely as its peers.",
    "frailty": "A site that escaped while half of its peers were listed is {} times as likely to be listed as before.",
    "listings_a_year": "The pace at the origin is {} new listings a year, a lake's basins counting as one.",
    "feedback": "When the exposure of all sites doubles, the listings in a year grow {} times. 1 is no feedback.",
    "swing": "Effort and luck move a year's pace up or down by about {} times itself (a standard deviation).",
}


class Parameter(NamedTuple):
    parameter: str
    fitted: float
    fitted_low: float | None
    fitted_high: float | None
    meaning: str


def parameters(history: History, made: Forecast, random: np.random.Generator) -> list[Parameter]:
    """Describe the fit. What the data cannot speak to, such as nearness without positions, is left out."""
    waters, rate = history.landscape, made.rate
    feedback, _, shape, level = rate.draw(DRAWS, random)
    best = _ratios(made.hazard.weights[None]) | _rate_parameters(
        rate.feedback[:, None], rate.shape[:, None], rate.levels
    )
    drawn = _ratios(made.hazard.draw(DRAWS, random)) | _rate_parameters(feedback, shape, level)
    has_data = (
        dict.fromkeys(["size", "great_size"], made.hazard.terms.covariates[0].any())
        | dict.fromkeys(["traffic", "boats"], waters.arrivals.any())
        | dict.fromkeys(["crowd", "adjacent", "nearby"], waters.is_placed.any())
    )
    described = []
    for name in (name for name in MEANINGS if has_data.get(name, True)):
        fitted = float((best[name] * rate.chance).sum())
        meaning = MEANINGS[name].format(f"{fitted:,.0f}" if fitted >= 100 else f"{fitted:.3g}")
        if made.is_fallback and name != "listings_a_year":
            described.append(Parameter(name, fitted, None, None, f"Assumed, not fitted: {meaning}"))
        else:
            low, high = np.quantile(drawn[name], INTERVAL).tolist()
            described.append(Parameter(name, fitted, min(low, fitted), max(high, fitted), meaning))
    return described


def _ratios(weights: Floats) -> dict[str, Floats]:
    """Turn each row of weights into ratios of hazards."""
    (size, bend, traffic, crowd), (boats, adjacent, nearby) = weights[:, COVARIATES].T, np.exp(weights[:, ROUTES].T)
    power, ten = np.exp(weights[:, POWER]), np.log(10)

    def from_one_at(km: float) -> Floats:
        exposure = 1 + adjacent * nearness(np.array(km), ADJACENT_KM) + nearby * nearness(np.array(km), NEARBY_KM)
        return np.asarray(exposure**power)

    return {
        "size": np.exp(size * ten + bend * ten**2),
        "great_size": np.exp(size * ten + 3 * bend * ten**2),
        "traffic": 2**traffic,
        "crowd": 2**crowd,
        "boats": (1 + boats / 10) ** power,
        "adjacent": from_one_at(2),
        "nearby": from_one_at(15),
        "exposure": 2**power,
        "frailty": 0.5 ** weights[:, FRAILTY],
    }


def _rate_parameters(feedback: Floats, shape: Floats, level: Floats) -> dict[str, Floats]:
    return {"listings_a_year": level, "feedback": 2**feedback, "swing": shape**-0.5}


def warnings(origin: int, year_listed: Floats, history: History, made: Forecast) -> list[str]:
    """Say what the forecast had to do without, and what it did instead."""
    waters, is_listed = history.landscape, year_listed <= origin
    last = int(year_listed[is_listed & np.isfinite(year_listed)].max(initial=0))

    def sites(is_lacking: Mask) -> int:
        return int(waters.basins[is_lacking].sum())

    said = []
    if made.is_fallback:
        said.append(
            f"There {'is' if history.listings == 1 else 'are'} {counted(history.listings, 'listing')} to learn from "
            f"after the species' first year, and a fit needs {FEWEST_LISTINGS}. So the order comes from default "
            "weights, and the count is a rough guess from the mean rate so far."
        )
    if last and origin - last >= QUIET_YEARS:
        said.append(
            f"The years after {last} have no listing, and count as quiet. If the list ends there, pass --as-of."
        )
    if not waters.is_placed.any():
        said.append("No site has a position, so nearness plays no part.")
    if np.isnan(waters.size).all():
        said.append("No site has a size, so size plays no part.")
    remedies = {
        "with no year counted as listed from the start": int(np.isneginf(year_listed).sum()),
        "with no position got the average nearness": sites(~waters.is_placed & waters.is_placed.any()),
        "with no size got the median": sites(np.isnan(waters.size) & np.isfinite(waters.size).any()),
        "with no suitability got the mean": sites(np.isnan(waters.suitability)),
        "rated 0 for suitability had been listed, so 0 does not rule a site out": sites(
            (waters.suitability == 0) & history.is_listed_at_origin
        ),
    }
    return said + [f"{counted(count, 'site')} {remedy}." for remedy, count in remedies.items() if count]
