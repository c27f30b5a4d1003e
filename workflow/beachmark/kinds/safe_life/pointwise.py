"""One part is one observation."""

import numpy as np

from beachmark.core.analysis import Pointwise, Posterior
from beachmark.engines.interface import Draws
from beachmark.kinds.safe_life.parameters import fleets_of
from beachmark.kinds.safe_life.risk import Risk
from beachmark.kinds.safe_life.settings import Settings


def pointwise(posterior: Posterior[Settings]) -> Pointwise:
    states = posterior.records.groupby(["depth", "age", "cracked", "last_sound"]).size().reset_index(name="count")
    depth, age, cracked, last_sound = (states[key].to_numpy() for key in ("depth", "age", "cracked", "last_sound"))

    def log_lik(draws: Draws) -> np.ndarray:
        risk = Risk.of(posterior.settings, fleets_of(draws))
        chance, plain = np.empty((len(states), len(draws["beta"]))), (depth == 0) & ~cracked
        chance[plain] = 1 - risk.cracked_by(age[plain], 0.0, 0.0)
        for row in np.flatnonzero(~plain):
            before, by = risk.cracked_by(np.array([last_sound[row], age[row]]), age[row], depth[row])
            chance[row] = by - before * (last_sound[row] > 0) if cracked[row] else 1 - by
        return np.log(np.maximum(chance.T, 1e-300))

    return Pointwise(log_lik, states["count"].to_numpy())
