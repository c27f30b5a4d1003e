"""One test is one observation."""

import numpy as np

from beachmark.core.analysis import Pointwise, Posterior
from beachmark.engines.interface import Draws
from beachmark.kinds.creep import loads
from beachmark.kinds.creep.settings import Settings
from beachmark.physics.life_distributions import DISTRIBUTIONS


def pointwise(posterior: Posterior[Settings]) -> Pointwise:
    settings, records = posterior.settings, posterior.records
    life = records["life"].to_numpy()
    by = np.where(records["failed"], life, np.inf)

    def log_lik(draws: Draws) -> np.ndarray:
        medians = loads.log_lives_of_tests(settings, records, loads.coefficients_of(settings, draws))
        return DISTRIBUTIONS["lognormal"].log_probability(life, by, medians, draws["sigma"][:, None])

    return Pointwise(log_lik, np.ones(len(records)), np.array([life, by]))
