"""A normal approximation to the coefficients' posterior. It steers the sampler, and does not change the answer."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import erfcx, logsumexp, softmax

from beachmark.core.priors import Prior

_STEPS = 40
_ONE_SD = (0.1587, 0.5, 0.8413)


def steering(
    terms: np.ndarray, known_log_damage: np.ndarray, failed: np.ndarray, priors: Sequence[Prior], sigma_prior: Prior
) -> tuple[dict[str, Any], float]:
    """The last five data of stan/creep.stan, and a rough sigma. `terms` is (test, load, coefficient)."""
    low, middle, high = np.transpose([prior.quantile(_ONE_SD) for prior in priors])
    prior_precision = np.diag((2 / (high - low)) ** 2)
    typical_sigma = float(sigma_prior.quantile(0.5))
    guess, sigma = middle, typical_sigma
    for _ in range(_STEPS):
        log_damage = known_log_damage - terms @ guess
        residual = logsumexp(log_damage, axis=1)
        slopes = np.einsum("tl,tlc->tc", softmax(log_damage, axis=1), terms)
        # A run-out pulls by the normal hazard at its residual, and weighs by that hazard's slope.
        hazard = np.sqrt(2 / np.pi) / erfcx(residual / sigma / np.sqrt(2))
        pull = np.where(failed, residual, sigma * hazard)
        weight = np.where(failed, 1.0, np.clip(hazard * (hazard - residual / sigma), 0, 1))
        test_precision = (slopes.T * weight) @ slopes
        data = {
            "guess": guess,
            "test_precision": (test_precision + test_precision.T) / 2,
            "test_pull": slopes.T @ pull,
            "prior_precision": prior_precision,
            "prior_pull": prior_precision @ (middle - guess),
        }
        precision = data["test_precision"] / sigma**2 + prior_precision
        guess = guess + np.linalg.solve(precision, data["test_pull"] / sigma**2 + data["prior_pull"])
        freedom = max(weight.sum() - len(priors), 0)
        sigma = float(np.clip(np.sqrt((pull @ pull + typical_sigma**2) / (freedom + 1)), *sigma_prior.support))
    return data, sigma
