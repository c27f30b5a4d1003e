"""One crack, with all its rates, is one observation."""

import numpy as np

from beachmark.core.analysis import Pointwise, Posterior
from beachmark.engines.interface import Draws
from beachmark.kinds.crack_growth.rates.population import populations_of
from beachmark.kinds.crack_growth.rates.regressions import CRACK
from beachmark.kinds.crack_growth.rates.settings import RateSettings


def pointwise(posterior: Posterior[RateSettings]) -> Pointwise:
    def log_lik(draws: Draws) -> np.ndarray:
        by_ratio = populations_of(posterior.analysis, draws).values()
        return np.stack([each.log_likelihood(part) for each in by_ratio for part in each.cracks.index], axis=-1)

    return Pointwise(log_lik, np.ones(posterior.records.groupby(CRACK).ngroups))
