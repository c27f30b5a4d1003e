"""One crack is one observation."""

import numpy as np
from scipy.special import log_expit, log_ndtr

from beachmark.core.analysis import Pointwise, Posterior
from beachmark.engines.interface import Draws
from beachmark.kinds.detection.model import responses, standardised
from beachmark.kinds.detection.settings import Settings


def pointwise(posterior: Posterior[Settings]) -> Pointwise:
    settings, seen = posterior.settings, responses(posterior.analysis)
    observed = posterior.records["signal" if settings.signal else "detected"].to_numpy(float)
    # A density in the signal itself, so that fits on the two scales can be compared.
    stretch = observed if settings.signal and settings.signal.scale == "log" else 1.0

    def log_lik(draws: Draws) -> np.ndarray:
        z, signal_sd = standardised(settings, seen, draws), (draws["slope"] * draws["sigma"])[:, None]
        density = -(z**2 + np.log(2 * np.pi)) / 2 - np.log(signal_sd * stretch)
        bounded = (log_expit if settings.link == "logit" else log_ndtr)(seen.side * z)
        return np.where(seen.side == 0, density, bounded)

    return Pointwise(log_lik, np.ones(len(observed)), observed)
