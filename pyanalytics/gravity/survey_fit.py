"""The posterior mode of a gravity model given a survey, with random effects by empirical Bayes.

    log mass as an origin or a destination = features @ (powers ± asymmetry powers) + effect ± asymmetry

Each site's effect and asymmetry are normal around 0. Their two standard deviations are estimated by the fixed-point
update of MacKay (1992), "Bayesian interpolation", Neural Computation 4, 415-447. The other parameters have normal
priors around their defaults, so a single surveyed site is enough. `estimate_parameters` calls an asymmetry a lean.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import Bounds, minimize

from pyanalytics.errors import InputError
from pyanalytics.gravity.likelihood import Choices, likelihood
from pyanalytics.gravity.model import CONCENTRATION, DECAY, EFFECT_SD, Gravity
from pyanalytics.gravity.places import Decay
from pyanalytics.numerics.arrays import Floats, sum_by

# The priors' standard deviations: of a feature's power in the mass and in the asymmetry, and then of the decay's power,
# the log of its reach and the log of the concentration. Those three also have limits, as offsets from their defaults.
POWER_SDS = (0.5, 0.25)
SHAPE_SDS = (1.0, 1.5, 2.0)
SHAPE_LIMITS = ((-DECAY.power, -7.0, -7.0), (6.0, 5.0, 9.0))
ASYMMETRY_SD = 0.3
# The default standard deviations weigh as much as this many sites that are known exactly.
PRIOR_SITES = 2
MOST_ROUNDS = 12
SD_TOLERANCE = 0.03
MOST_STEPS = 1000
# The solver stops within this many standard errors of the mode. Past so many pairs with answers, the tolerance grows in
# proportion up to its limit, since the standard errors are then small and each step is slow.
TOLERANCE, MANY_PAIRS, LOOSEST_TOLERANCE = 0.01, 10_000, 0.2


@dataclass(frozen=True)
class SurveyFit:
    """The parameters and the random effects. `powers` has a row for the masses, and one for their asymmetry."""

    powers: Floats
    decay: Decay
    concentration: float
    effects: Floats
    asymmetries: Floats
    effect_sd: float = EFFECT_SD
    asymmetry_sd: float = ASYMMETRY_SD

    def log_masses(self, features: Floats) -> Floats:
        """Return each site's as an origin, and then each site's as a destination."""
        both, asymmetry = self.powers @ features.T + [self.effects, self.asymmetries]
        return np.concatenate([both + asymmetry, both - asymmetry])

    def gravity(self, features: Floats) -> Gravity:
        leaving, arriving = np.exp(self.log_masses(features)).reshape(2, -1)
        return Gravity(leaving, arriving, self.decay)

    def shares(self, choices: Choices, features: Floats) -> Floats:
        return self.shares_at(choices, features, np.log(self.decay.stretch(choices.squared_distance)))

    def shares_at(self, choices: Choices, features: Floats, log_stretch: Floats) -> Floats:
        return choices.shares(self.log_masses(features)[choices.end] - self.decay.power / 2 * log_stretch)

    def information(self, choices: Choices, features: Floats) -> Floats:
        """Return the Fisher information in each site's effect, which is also that in its asymmetry."""
        shares = self.shares(choices, features)
        by_choice = likelihood(choices, shares, self.concentration).expected * (1 - shares)
        return sum_by(choices.end % len(features), by_choice, len(features))

    def posterior_sd(self, choices: Choices, features: Floats) -> Floats:
        """Return the standard deviation of each site's effect, given the answers."""
        return (self.information(choices, features) + self.effect_sd**-2) ** -0.5


def unfitted(sites: int, powers: Floats) -> SurveyFit:
    return SurveyFit(np.array([powers, np.zeros(len(powers))]), DECAY, CONCENTRATION, np.zeros(sites), np.zeros(sites))


def fit_survey(choices: Choices, features: Floats, default: SurveyFit, start: SurveyFit) -> SurveyFit:
    """Fit the parameters and the random effects' two standard deviations in turn, until those converge."""
    fit = start
    for _ in range(MOST_ROUNDS):
        fit = _posterior_mode(choices, features, default, fit)
        information = fit.information(choices, features)
        effect_sd = updated_sd(fit.effects, information, fit.effect_sd, default.effect_sd)
        asymmetry_sd = updated_sd(fit.asymmetries, information, fit.asymmetry_sd, default.asymmetry_sd)
        if max(abs(effect_sd - fit.effect_sd), abs(asymmetry_sd - fit.asymmetry_sd)) < SD_TOLERANCE:
            break
        fit = replace(fit, effect_sd=effect_sd, asymmetry_sd=asymmetry_sd)
    return fit


def updated_sd(values: Floats, information: Floats, sd: float, default: float) -> float:
    """Estimate the sd of shrunken `values`: their sum of squares over the effective number of parameters."""
    effective = (information / (information + sd**-2)).sum()
    return float(np.sqrt((values @ values + PRIOR_SITES * default**2) / (effective + PRIOR_SITES)))


def _posterior_mode(choices: Choices, features: Floats, default: SurveyFit, start: SurveyFit) -> SurveyFit:
    sites, count = features.shape
    site_sds = np.repeat([start.effect_sd, start.asymmetry_sd], sites)
    prior_sds = np.concatenate([SHAPE_SDS, np.repeat(POWER_SDS, count), site_sds])
    # The solver needs far fewer steps when a unit is about a standard error in every direction.
    information = start.information(choices, features)
    shared = np.concatenate([np.full(3, information.sum() / 10), np.tile(information @ features**2, 2)])
    unit = (np.concatenate([shared, information, information]) + prior_sds**-2) ** -0.5
    centre = _packed(default)

    def objective(steps: Floats) -> tuple[float, Floats]:
        away = steps * unit
        log, gradient = _log_likelihood(choices, features, _unpacked(centre + away, start))
        return ((away / prior_sds) ** 2).sum() / 2 - log, (away / prior_sds**2 - gradient) * unit

    low, high = np.full(len(unit), -np.inf), np.full(len(unit), np.inf)
    low[:3], high[:3] = SHAPE_LIMITS
    tolerance = np.clip(TOLERANCE * np.count_nonzero(choices.answers) / MANY_PAIRS, TOLERANCE, LOOSEST_TOLERANCE)
    result = minimize(
        objective,
        (_packed(start) - centre) / unit,
        jac=True,
        method="L-BFGS-B",
        bounds=Bounds(low / unit, high / unit),
        options={"maxiter": MOST_STEPS, "gtol": tolerance, "ftol": 0.0},
    )
    # A line search that fails within a fraction of a standard error of the top has only met rounding.
    if not (result.success or np.abs(result.jac).max() < 0.1):
        raise InputError(
            "--estimate: the fit to the movements did not converge. Look for wrong positions, and for extreme values "
            "in size, in the --attraction columns and in the counts. With no --movements, the defaults are used."
        )
    return _unpacked(centre + result.x * unit, start)


def _log_likelihood(choices: Choices, features: Floats, fit: SurveyFit) -> tuple[float, Floats]:
    """Return the log likelihood and its gradient, in the order of `_packed`."""
    stretch = fit.decay.stretch(choices.squared_distance)
    log_stretch = np.log(stretch)
    found = likelihood(choices, fit.shares_at(choices, features, log_stretch), fit.concentration)
    # Within each question the gradient in the choices adds up to 0, so 1 - 1 / stretch can lose its 1.
    by_power = -(found.by_choice * log_stretch).sum() / 2
    by_reach = -fit.decay.power * (found.by_choice / stretch).sum()
    leaving, arriving = sum_by(choices.end, found.by_choice, 2 * len(features)).reshape(2, -1)
    shape, own = [by_power, by_reach, found.by_concentration], np.array([leaving + arriving, leaving - arriving])
    return found.log, np.concatenate([shape, *own @ features, *own])


def _packed(fit: SurveyFit) -> Floats:
    shape = [fit.decay.power, np.log(fit.decay.reach), np.log(fit.concentration)]
    return np.concatenate([shape, *fit.powers, fit.effects, fit.asymmetries])


def _unpacked(values: Floats, like: SurveyFit) -> SurveyFit:
    (power, log_reach, log_concentration), powers, own = np.split(values, [3, 3 + like.powers.size])
    effects, asymmetries = own.reshape(2, -1)
    decay, concentration = Decay(float(power), float(np.exp(log_reach))), float(np.exp(log_concentration))
    sds = like.effect_sd, like.asymmetry_sd
    return SurveyFit(powers.reshape(2, -1), decay, concentration, effects, asymmetries, *sds)
