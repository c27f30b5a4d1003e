"""Where each crack's growth rate lies among those at its stress ratio."""

import numpy as np
from scipy.special import ndtr

from beachmark.core.analysis import RANK_DRAWS, Posterior, Ranks
from beachmark.kinds.crack_growth.rates.population import populations
from beachmark.kinds.crack_growth.rates.regressions import CRACK
from beachmark.kinds.crack_growth.rates.settings import RateSettings


def ranks(posterior: Posterior[RateSettings]) -> Ranks:
    records = posterior.records
    of_crack = {
        (ratio, part): ndtr(population.rate_score(part)).mean()
        for ratio, population in populations(posterior, RANK_DRAWS).items()
        for part in population.cracks.index
    }
    rank = np.array([of_crack[crack] for crack in zip(records["stress_ratio"], records["part"], strict=True)])
    return Ranks(rank, rank, parts=records.groupby(CRACK).ngroup().to_numpy())
