"""The parameters, and the lives under each condition."""

from collections.abc import Mapping
from statistics import NormalDist
from typing import Any

import numpy as np

from beachmark.core.analysis import B_LIVES, Posterior, Quantity
from beachmark.core.draws import thinned
from beachmark.kinds.creep import loads
from beachmark.kinds.creep.settings import ENERGY_UNIT, Condition, Settings
from beachmark.physics.creep.laws import Law

_MOST_CELLS = 2_000_000  # draws × points of a history held at once


def parameters(posterior: Posterior[Settings]) -> dict[str, np.ndarray]:
    """Draws by name, as (chain, draw)."""
    return {name: posterior.draws[name] for name in posterior.settings.prior_names()}


def coefficient_draws(posterior: Posterior[Settings], most: int | None = None) -> np.ndarray:
    """As (draw, coefficient), the known ones included."""
    return thinned(loads.coefficients_of(posterior.settings, parameters(posterior)), most)


def quantities(posterior: Posterior[Settings]) -> dict[str, Quantity]:
    settings, draws = posterior.settings, parameters(posterior)
    unit_of = {
        "lethargy": f"{ENERGY_UNIT} per {settings.unit('stress')}",
        "activation_energy": ENERGY_UNIT,
        "level": "K",
        "constant": "",
        "sigma": "",
    }
    found = {name: Quantity(values, unit_of.get(name, "K per decade of stress")) for name, values in draws.items()}
    lives = predicted_lives(settings, loads.law_for(settings, posterior.records), draws)
    return found | {name: Quantity(values, settings.unit("life")) for name, values in lives.items()}


def predicted_lives(settings: Settings, law: Law, values: Mapping[str, Any]) -> dict[str, np.ndarray]:
    """`<condition>.b10` and so on, each in the shape of the parameters' `values`."""
    coefficients = loads.coefficients_of(settings, values).reshape(-1, len(settings.coefficient_names))
    # The fraction failed reaches p when the damage reaches exp(sigma × the normal quantile of p).
    log_damage = np.outer([NormalDist().inv_cdf(fraction) for fraction in B_LIVES.values()], values["sigma"])
    found: dict[str, np.ndarray] = {}
    for name, condition in settings.predict.items():
        lives = _time_to_damage(settings, law, condition, coefficients, log_damage)
        found |= {
            f"{name}.{key}": life.reshape(np.shape(values["sigma"])) for key, life in zip(B_LIVES, lives, strict=True)
        }
    return found


def _time_to_damage(
    settings: Settings, law: Law, condition: Condition, coefficients: np.ndarray, log_damage: np.ndarray
) -> np.ndarray:
    if condition.history is None:
        with np.errstate(over="ignore"):
            return np.exp(loads.duty_of(settings, condition).log_life(law, coefficients) + log_damage)
    history = loads.history_of(settings, condition.history).refined()
    size = max(1, _MOST_CELLS // len(history.time))
    lives = np.empty_like(log_damage)
    for start in range(0, len(coefficients), size):
        batch = slice(start, start + size)
        log_rate = -law.log_life(coefficients[batch], history.stress, history.temperature)
        lives[:, batch] = history.time_to_damage(log_rate, log_damage[:, batch])
    return lives
