"""The S-N curve of a set of parameters, whether drawn or true."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from beachmark.core.analysis import B_LIVES, Posterior
from beachmark.kinds.common.residuals import normal_scores
from beachmark.kinds.stress_life.loading import Cycles, condition_cycles
from beachmark.kinds.stress_life.settings import Settings
from beachmark.physics.stress_life.basquin import Basquin
from beachmark.physics.stress_life.random_limit import RandomLimit
from beachmark.tables import units

Curve = Basquin | RandomLimit
# The P-S-N curves that are tabulated and drawn, each with its fraction failed.
CURVES = {key: B_LIVES[key] for key in ("b1", "b10", "b50")}


def curve_of(settings: Settings, parameters: Mapping[str, Any], reference_stress: float) -> Curve:
    exponent, limit = parameters["exponent"], parameters.get("fatigue_limit", 0.0)
    intercept = np.log(parameters["reference_life"]) + exponent * np.log(reference_stress - limit)
    line = (settings.scatter, intercept, exponent, parameters["sigma"])
    return (
        RandomLimit(*line, limit, parameters["fatigue_limit_sd"]) if "fatigue_limit" in parameters else Basquin(*line)
    )


def reference_stress(posterior: Posterior[Settings]) -> float:
    return float(posterior.records["curve_stress"].max())


def thinned_curve(posterior: Posterior[Settings], most: int) -> Curve:
    """With draws down a column, to broadcast against a row of stresses."""
    parameters = {name: posterior.flat(name, most)[:, None] for name in posterior.settings.prior_names()}
    return curve_of(posterior.settings, parameters, reference_stress(posterior))


def damage_shares(posterior: Posterior[Settings], cycles: Cycles) -> np.ndarray:
    """Each kind of cycle's share of a block's damage, on the curve of the median parameters.

    With a fatigue limit, the part is a weak one: its limit is the 1% quantile of those that the block can break.
    """
    medians = {name: np.median(posterior.draws[name]) for name in posterior.settings.prior_names()}
    curve, peak = curve_of(posterior.settings, medians, reference_stress(posterior)), cycles.curve_stress.max()
    limit = curve.limit_quantile(0.01 * curve.fraction_ever_failing(peak)) if isinstance(curve, RandomLimit) else 0.0
    damage = cycles.count * (np.maximum(cycles.curve_stress - limit, 0) / (peak - limit)) ** curve.exponent
    return np.asarray(damage / damage.sum())


def residuals(posterior: Posterior[Settings], most: int) -> np.ndarray:
    """Normal scores, as (draw, specimen)."""
    stress, life, failed = (posterior.records[key].to_numpy() for key in ("curve_stress", "life", "failed"))
    fraction_failed = thinned_curve(posterior, most).fraction_failed(stress, life)
    return normal_scores(fraction_failed, failed, posterior.analysis.rng("residuals"))


def condition_lives(settings: Settings, curve: Curve, name: str) -> dict[str, Any]:
    """B-lives by quantity: in the unit of life at a constant amplitude, and else in blocks."""
    condition, cycles = settings.predict[name], condition_cycles(settings, name)
    if condition.stress:
        lives = [curve.b_life(fraction, cycles.curve_stress[0]) for fraction in B_LIVES.values()]
    else:
        count = units.convert(cycles.count, "cycle", settings.unit("life")) / condition.miner_sum
        lives = curve.b_blocks(list(B_LIVES.values()), cycles.curve_stress, count)
    return {f"{name}.{key}": life for key, life in zip(B_LIVES, lives, strict=True)}
