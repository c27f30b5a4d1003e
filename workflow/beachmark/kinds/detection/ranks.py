"""Where each crack's response lies among those at its length."""

import numpy as np

from beachmark.core.analysis import RANK_DRAWS, Posterior, Ranks
from beachmark.core.draws import joined
from beachmark.kinds.detection.model import responses, standardised
from beachmark.kinds.detection.settings import Settings
from beachmark.physics.detection import link_probability


def ranks(posterior: Posterior[Settings]) -> Ranks:
    seen = responses(posterior.analysis)
    z = standardised(posterior.settings, seen, joined(posterior.draws, RANK_DRAWS))
    below = link_probability(z, posterior.settings.link).mean(axis=0)
    return Ranks(np.where(seen.side > 0, 0.0, below), np.where(seen.side < 0, 1.0, below))
