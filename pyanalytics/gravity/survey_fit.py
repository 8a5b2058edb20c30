"""The gravity model that makes a survey's answers most probable.

A site's log mass is a weighted sum of its features, plus an effect of its own. To that it adds a *lean* as an origin,
and subtracts it as a destination. The lean too has a part from the features and one of the site's own. The sites' own
parts are shrunk to 0, by as much as the answers themselves suggest (empirical Bayes). The other parameters are drawn
towards their defaults, so that a single surveyed site is enough.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import Bounds, minimize

from pyanalytics.errors import InputError
from pyanalytics.gravity.likelihood import Choices, Likelihood, likelihood
from pyanalytics.gravity.model import DECAY, MODEL_WEIGHT, SITE_SPREAD, Gravity
from pyanalytics.gravity.places import Decay
from pyanalytics.numerics.arrays import Floats, sum_by

# Standard deviations before any answer is seen: of a feature's power in the mass and in the lean, and then of the
# decay's power, the log of its reach, and the log of the model's weight. Those three also keep near their defaults.
POWER_SPREADS = (0.5, 0.25)
SHAPE_SPREADS = (1.0, 1.5, 2.0)
SHAPE_LIMITS = ((-DECAY.power, -7.0, -7.0), (6.0, 5.0, 9.0))
LEAN_SPREAD = 0.3
# The default spreads weigh as much as this many sites that are known exactly.
SITES_FOR_SPREAD = 2
MOST_ROUNDS = 12
SETTLED = 0.03
MOST_STEPS = 1000


@dataclass(frozen=True)
class SurveyFit:
    """The parameters, and how widely effects and leans spread. `powers` has a row for masses, and one for leans."""

    powers: Floats
    decay: Decay
    model_weight: float
    effects: Floats
    leans: Floats
    effect_spread: float = SITE_SPREAD
    lean_spread: float = LEAN_SPREAD

    def log_masses(self, features: Floats) -> Floats:
        """Return each site's as an origin, and then each site's as a destination."""
        both, lean = self.powers @ features.T + [self.effects, self.leans]
        return np.concatenate([both + lean, both - lean])

    def gravity(self, features: Floats) -> Gravity:
        leaving, arriving = np.exp(self.log_masses(features)).reshape(2, -1)
        return Gravity(leaving, arriving, self.decay)

    def shares(self, choices: Choices, features: Floats) -> Floats:
        remoteness = np.log(1 + choices.squared_distance / self.decay.reach**2) / 2
        return choices.shares(self.log_masses(features)[choices.end] - self.decay.power * remoteness)

    def likelihood(self, choices: Choices, features: Floats) -> Likelihood:
        return likelihood(choices, self.shares(choices, features), self.model_weight)

    def information(self, choices: Choices, features: Floats) -> Floats:
        """Return how sharply the answers fix each site's effect, and as much its lean: 1 / a variance."""
        by_end = sum_by(choices.end, self.likelihood(choices, features).curvature, 2 * len(features))
        return np.asarray(by_end.reshape(2, -1).sum(axis=0))

    def doubt(self, choices: Choices, features: Floats) -> Floats:
        """Return the standard deviation of each site's effect, given the answers."""
        return (self.information(choices, features) + self.effect_spread**-2) ** -0.5


def unfitted(sites: int, powers: Floats) -> SurveyFit:
    return SurveyFit(np.array([powers, np.zeros(len(powers))]), DECAY, MODEL_WEIGHT, np.zeros(sites), np.zeros(sites))


def fit_survey(choices: Choices, features: Floats, default: SurveyFit, start: SurveyFit) -> SurveyFit:
    """Fit the parameters and the two spreads in turn, until the spreads settle."""
    fit = start
    for _ in range(MOST_ROUNDS):
        fit = _most_probable(choices, features, default, fit)
        information = fit.information(choices, features)
        effect_spread = spread_of(fit.effects, information, fit.effect_spread, default.effect_spread)
        lean_spread = spread_of(fit.leans, information, fit.lean_spread, default.lean_spread)
        if max(abs(effect_spread - fit.effect_spread), abs(lean_spread - fit.lean_spread)) < SETTLED:
            break
        fit = replace(fit, effect_spread=effect_spread, lean_spread=lean_spread)
    return fit


def spread_of(values: Floats, information: Floats, spread: float, default: float) -> float:
    """Estimate the spread of shrunken `values`, counting each by how far the answers, and not the prior, decide it."""
    decided = (information / (information + spread**-2)).sum()
    return float(np.sqrt((values @ values + SITES_FOR_SPREAD * default**2) / (decided + SITES_FOR_SPREAD)))


def _most_probable(choices: Choices, features: Floats, default: SurveyFit, start: SurveyFit) -> SurveyFit:
    sites, count = features.shape
    own_spreads = np.repeat([start.effect_spread, start.lean_spread], sites)
    spreads = np.concatenate([SHAPE_SPREADS, np.repeat(POWER_SPREADS, count), own_spreads])
    # The solver needs far fewer steps when a unit is about a standard error in every direction.
    information = start.information(choices, features)
    shared = np.concatenate([np.full(3, information.sum() / 10), np.tile(information @ features**2, 2)])
    unit = (np.concatenate([shared, information, information]) + spreads**-2) ** -0.5
    centre = _packed(default)

    def objective(steps: Floats) -> tuple[float, Floats]:
        away = steps * unit
        log, slopes = _log_likelihood(choices, features, _unpacked(centre + away, start))
        return ((away / spreads) ** 2).sum() / 2 - log, (away / spreads**2 - slopes) * unit

    low, high = np.full(len(unit), -np.inf), np.full(len(unit), np.inf)
    low[:3], high[:3] = SHAPE_LIMITS
    result = minimize(
        objective,
        (_packed(start) - centre) / unit,
        jac=True,
        method="L-BFGS-B",
        bounds=Bounds(low / unit, high / unit),
        options={"maxiter": MOST_STEPS, "gtol": 0.01, "ftol": 0.0},
    )
    # A line search that fails within a fraction of a standard error of the top has only met rounding.
    if not (result.success or np.abs(result.jac).max() < 0.1):
        raise InputError(
            "--estimate: the fit to the movements did not converge. Look for wrong positions, and for extreme values "
            "in size, in the --attraction columns and in the counts. With no --movements, the defaults are used."
        )
    return _unpacked(centre + result.x * unit, start)


def _log_likelihood(choices: Choices, features: Floats, fit: SurveyFit) -> tuple[float, Floats]:
    """Return it with its slopes, in the order of `_packed`."""
    found = fit.likelihood(choices, features)
    stretch = 1 + choices.squared_distance / fit.decay.reach**2
    by_power = -(found.by_choice * np.log(stretch)).sum() / 2
    by_reach = fit.decay.power * (found.by_choice * (1 - 1 / stretch)).sum()
    leaving, arriving = sum_by(choices.end, found.by_choice, 2 * len(features)).reshape(2, -1)
    shape, own = [by_power, by_reach, found.by_model_weight], np.array([leaving + arriving, leaving - arriving])
    return found.log, np.concatenate([shape, *own @ features, *own])


def _packed(fit: SurveyFit) -> Floats:
    shape = [fit.decay.power, np.log(fit.decay.reach), np.log(fit.model_weight)]
    return np.concatenate([shape, *fit.powers, fit.effects, fit.leans])


def _unpacked(values: Floats, like: SurveyFit) -> SurveyFit:
    (power, log_reach, log_weight), powers, own = np.split(values, [3, 3 + like.powers.size])
    effects, leans = own.reshape(2, -1)
    decay, model_weight = Decay(float(power), float(np.exp(log_reach))), float(np.exp(log_weight))
    return SurveyFit(powers.reshape(2, -1), decay, model_weight, effects, leans, like.effect_spread, like.lean_spread)
