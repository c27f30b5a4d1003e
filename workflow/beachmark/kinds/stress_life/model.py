"""The Stan program, data and priors of a `stress_life` analysis."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from beachmark.core.analysis import Analysis, Model
from beachmark.core.priors import Prior, default_prior
from beachmark.errors import StudyError
from beachmark.kinds.common.specimens import count_levels
from beachmark.kinds.stress_life.loading import condition_cycles
from beachmark.kinds.stress_life.settings import Settings
from beachmark.physics.stress_life.random_limit import NODES, legendre_rule

SAME_STRESS = np.log(1.01)


def model(analysis: Analysis[Settings]) -> Model:
    settings = analysis.settings
    records = analysis.records.sort_values(["failed", "curve_stress", "life"], ascending=False)
    stress, log_life = records["curve_stress"].to_numpy(), np.log(records["life"].to_numpy())
    failures = int(records["failed"].sum())
    _check_identified(settings, stress[:failures])
    for name in settings.predict:
        condition_cycles(settings, name)
    priors = _priors(settings, stress.max(), log_life[:failures].min())
    data = {
        "extreme": int(settings.scatter.extreme),
        "tests": len(records),
        "failures": failures,
        "stress": stress,
        "log_life": log_life,
        "reference_stress": stress.max(),
    }
    guide = _limit_guide if settings.has_limit else _basquin_guide
    data |= guide(priors, stress[:failures], log_life[:failures])
    return Model(settings.programs()[0], data, priors, metric="dense_e")


def _check_identified(settings: Settings, failure_stress: np.ndarray) -> None:
    levels = count_levels(failure_stress, SAME_STRESS)
    if not levels:
        raise StudyError(
            "no specimen failed, and run-outs alone cannot place an S-N curve. Add tests at a higher stress; "
            "or, for a lower bound on life at one stress, use `kind: life`."
        )
    if levels == 1 and "exponent" not in settings.priors:
        raise StudyError(
            "all the failures are at one stress, which leaves the slope unknown. Add failures at a second stress, "
            'or a prior on the slope, as in `priors: {exponent: "lognormal(2.1, 0.2)"}`.'
        )
    if settings.has_limit and levels + len(settings.priors.keys() & {"exponent", "fatigue_limit"}) < 3:
        raise StudyError(
            f"a fatigue limit needs failures at three stresses to show the curve's bend, and these are at {levels}. "
            "Add a stress, give `fatigue_limit` a prior, or use `model: basquin`."
        )


def _priors(settings: Settings, reference_stress: float, shortest_log_life: float) -> dict[str, Prior]:
    defaults = {
        "reference_life": default_prior("lognormal", shortest_log_life, 3),
        "exponent": default_prior("lognormal", np.log(3 if settings.has_limit else 8), 1),
        "sigma": default_prior("lognormal", np.log(0.5), 1),
        "fatigue_limit": default_prior("uniform", 0, reference_stress),
        "fatigue_limit_sd": default_prior("lognormal", np.log(0.05), 1),
    }
    return {
        name: settings.prior(name, defaults[name], 0, reference_stress if name == "fatigue_limit" else np.inf)
        for name in settings.prior_names()
    }


@dataclass(frozen=True)
class _Line:
    """Least squares through the failures, steadied so that any data give a usable start. It guides the sampler."""

    exponent: float
    sigma: float
    information: float  # the precision of ln(exponent), if sigma were 1

    @classmethod
    def through(cls, log_stress: np.ndarray, log_life: np.ndarray) -> "_Line":
        across, up = log_stress - log_stress.mean(), log_life - log_life.mean()
        exponent = float(np.clip((0.05 - across @ up) / (across @ across + 0.01), 0.5, 100))
        sigma = np.sqrt((np.sum((up + exponent * across) ** 2) + 0.1) / len(up))
        return cls(exponent, sigma, exponent**2 * (across @ across))


def _basquin_guide(priors: dict[str, Prior], stress: np.ndarray, log_life: np.ndarray) -> dict[str, Any]:
    line = _Line.through(np.log(stress), log_life)
    from_tests = priors["exponent"].default
    return {
        "reference_life_prior": priors["reference_life"].for_stan(np.exp(log_life.min()), 3, log=True),
        "exponent_prior": priors["exponent"].for_stan(line.exponent, 1 if from_tests else 0.2, log=True),
        "sigma_prior": priors["sigma"].for_stan(line.sigma, 1 / np.sqrt(len(stress)), log=True),
        "slope_information": line.information if from_tests else 0.0,
    }


def _limit_guide(priors: dict[str, Prior], stress: np.ndarray, log_life: np.ndarray) -> dict[str, Any]:
    limits = stress.min() * np.linspace(0.3, 0.9, 13)
    lines = {limit: _Line.through(np.log(stress - limit), log_life) for limit in limits}
    limit = min(lines, key=lambda each: lines[each].sigma)
    line = lines[limit]
    step = line.sigma / np.sqrt(len(stress))
    exponent_step = 1 / np.sqrt(4 + line.information / line.sigma**2)
    node, weight = legendre_rule()
    return {
        "reference_life_prior": priors["reference_life"].for_stan(np.exp(log_life.min()), step, log=True),
        "exponent_prior": priors["exponent"].for_stan(line.exponent, exponent_step, log=True),
        "sigma_prior": priors["sigma"].for_stan(0.8 * line.sigma, 0.3, log=True),
        "fatigue_limit_prior": priors["fatigue_limit"].for_stan(limit, 0.1 * stress.min()),
        "fatigue_limit_sd_prior": priors["fatigue_limit_sd"].for_stan(0.04, 0.5, log=True),
        "exponent_follows": int(priors["exponent"].default),
        "nodes": NODES,
        "node": node,
        "weight": weight,
    }
