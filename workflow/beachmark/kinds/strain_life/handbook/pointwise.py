"""One test is one observation."""

import numpy as np
from scipy.stats import norm

from beachmark.core.analysis import Pointwise, Posterior
from beachmark.engines.interface import Draws
from beachmark.kinds.strain_life.handbook.response import MonteCarlo
from beachmark.kinds.strain_life.handbook.settings import HandbookSettings


def pointwise(posterior: Posterior[HandbookSettings]) -> Pointwise:
    handbook = MonteCarlo.of(posterior.settings)
    ratios, failed = handbook.test_ratios(posterior.records), posterior.records["failed"].to_numpy()

    def log_lik(draws: Draws) -> np.ndarray:
        batch = draws["mean_ratio"][:, None], handbook.known_cov or draws["cov"]
        return np.where(failed, norm.logpdf(ratios, *batch), norm.logsf(ratios, *batch))

    return Pointwise(log_lik, np.ones(len(ratios)))
