"""From what is known of the sites to a gravity model, each site's traffic, and their errors."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from pyanalytics.gravity import model
from pyanalytics.gravity.bradley_terry import traffic_factors
from pyanalytics.gravity.cross_validation import Check, check_answers, check_traffic, predict_held_out
from pyanalytics.gravity.evidence import SIZE, Evidence
from pyanalytics.gravity.form_error import FormError, default_error, measured_error
from pyanalytics.gravity.likelihood import Choices
from pyanalytics.gravity.network import NetworkModel
from pyanalytics.gravity.survey_fit import SurveyFit, fit_survey, unfitted
from pyanalytics.gravity.traffic_fit import fit_traffic
from pyanalytics.numerics.arrays import Floats

Columns = Mapping[str, Floats]
# A site's traffic also hangs on its partners' masses, and on heavy pairs that no survey met. That adds about this share
# of the variance of the effects. Without it, stations look surer than they prove to be on real networks.
SHARE_UNSEEN = 0.5


@dataclass(frozen=True)
class Parameter:
    """A number of the model. `fitted_to` is "answers" or "traffic", or None for a default."""

    parameter: str
    parameter_value: float
    fitted_to: str | None


@dataclass(frozen=True)
class Estimate:
    """`log_traffic_sd` is the standard deviation of the log of each site's traffic."""

    model: NetworkModel
    log_traffic_sd: Floats
    parameters: list[Parameter]
    checks: list[Check]


def estimate(evidence: Evidence) -> Estimate:
    """Estimate from two sites or more."""
    attractions = {name: logs for name, logs in evidence.attractions.items() if logs.any()}
    masses = np.exp(model.ATTRACTION_POWER * sum(attractions.values(), np.zeros(len(evidence.places))))
    features = attractions | {"crowding": model.log_accessibility(evidence.places, model.DECAY, masses)}
    is_surveyed = len(evidence.answers.between_sites()) > 0
    found = (_from_answers if is_surveyed else _from_defaults)(evidence, features, masses)
    return _fitted_to_traffic(evidence, found, features) if (evidence.known_traffic > 0).any() else found


def _from_defaults(evidence: Evidence, named: Columns, masses: Floats) -> Estimate:
    sites = len(masses)
    fit = unfitted(sites, _default_powers(named))
    moves = masses * np.exp(model.ACCESSIBILITY_ELASTICITY * named["crowding"])
    traffic = moves / (1 - evidence.answers.share_returning(sites, fit.concentration))
    parameters = _parameters(fit, list(named), None) + _form_parameters(default_error(evidence), None)
    unscaled = NetworkModel(fit.gravity(_matrix(named)), traffic, traffic, fit.concentration)
    return Estimate(unscaled, np.full(sites, fit.effect_sd), parameters, [])


def _from_answers(evidence: Evidence, named: Columns, masses: Floats) -> Estimate:
    places, sites, moves = evidence.places, len(masses), evidence.answers.between_sites()
    is_surveyed = moves.heard_at(sites) > 0
    # Surveyors tend to stand at busy sites. How much busier shows in how often their boaters name each other's.
    named = {**named, "being surveyed": np.log(2) * is_surveyed}
    default, first_features = unfitted(sites, _default_powers(named)), _matrix(named)
    is_attraction = np.array([name in evidence.attractions for name in named])

    def fit_to(choices: Choices) -> tuple[SurveyFit, Floats]:
        """Fit twice, since accessibility depends on the fitted decay."""
        first = fit_survey(choices, first_features, default, default)
        crowding = model.log_accessibility(
            places, first.decay, np.exp(first_features @ (first.powers[0] * is_attraction))
        )
        features = _matrix({**named, "crowding": crowding})
        return fit_survey(choices, features, default, first), features

    choices = Choices.of(places, moves, masses)
    fit, features = fit_to(choices)
    gravity = fit.gravity(features)
    departing, arriving = gravity.totals(places)
    factors, sd = traffic_factors(moves, departing, arriving, fit.posterior_sd(choices, features))
    modelled = (departing + arriving) / 2 / (1 - evidence.answers.share_returning(sites, fit.concentration))
    held_out = predict_held_out(choices, fit_to, sites)
    form = _form_parameters(measured_error(held_out), "answers" if held_out else None)
    return Estimate(
        NetworkModel(gravity, modelled, np.where(is_surveyed, modelled * factors, np.nan), fit.concentration),
        np.sqrt(sd**2 + SHARE_UNSEEN * fit.effect_sd**2),
        _parameters(fit, list(named), "answers") + form,
        check_answers(choices, held_out, evidence.attractions[SIZE]),
    )


def _fitted_to_traffic(evidence: Evidence, found: Estimate, named: Columns) -> Estimate:
    known, before, features = evidence.known_traffic, found.model, _matrix(named)
    surveyed = int(np.count_nonzero(evidence.answers.between_sites().heard_at(len(known))))

    def predict(counts: Floats) -> Floats:
        return fit_traffic(evidence.places, before.expected, features, counts, surveyed).traffic

    fit = fit_traffic(evidence.places, before.expected, features, known, surveyed)
    factors, is_blank = fit.traffic / before.expected, np.isnan(known)
    target = np.where(is_blank, before.target * factors, known)
    corrections = [
        Parameter(f"further power of {name}", float(correction), "traffic")
        for name, correction in zip(named, fit.corrections, strict=True)
    ]
    return Estimate(
        replace(before, gravity=before.gravity.scaled(factors), modelled=before.modelled * factors, target=target),
        is_blank * (found.log_traffic_sd if surveyed else fit.sd),
        [*found.parameters, *corrections, Parameter("spread of known traffic", fit.sd, "traffic")],
        found.checks + check_traffic(predict, known, evidence.attractions[SIZE]),
    )


def _matrix(named: Columns) -> Floats:
    return np.column_stack(list(named.values()))


def _default_powers(named: Columns) -> Floats:
    others = {"crowding": model.COMPETITION_POWER, "being surveyed": 0.0}
    return np.array([others.get(name, model.ATTRACTION_POWER) for name in named])


def _parameters(fit: SurveyFit, features: list[str], fitted_to: str | None) -> list[Parameter]:
    values = {f"power of {name}": power for name, power in zip(features, fit.powers[0], strict=True)} | {
        "decay power": fit.decay.power,
        "decay reach": fit.decay.reach,
        "model weight": fit.concentration,
        "spread of effects": fit.effect_sd,
    }
    if fitted_to:
        values |= {f"lean of {name}": asymmetry for name, asymmetry in zip(features, fit.powers[1], strict=True)}
        values["spread of leans"] = fit.asymmetry_sd
    return [Parameter(name, float(value), fitted_to) for name, value in values.items()]


def _form_parameters(error: FormError, fitted_to: str | None) -> list[Parameter]:
    names = "least calibration slope", "greatest calibration slope", "least spread of errors"
    return [Parameter(name, float(value), fitted_to) for name, value in zip(names, error, strict=True)]
