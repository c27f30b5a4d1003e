"""One inspected part is one observation. The sums are those of stan/prognosis.stan.

A reading's density lacks a constant factor.
"""

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.special import ndtr

from beachmark.core.analysis import Pointwise, Posterior
from beachmark.engines.interface import Draws
from beachmark.kinds.prognosis.model import emulator_for, inspection_data
from beachmark.kinds.prognosis.settings import Settings

_LEAST = 1e-250


def pointwise(posterior: Posterior[Settings]) -> Pointwise:
    emulator = emulator_for(posterior.analysis)
    data = inspection_data(posterior.settings, posterior.records, emulator)
    measured = data["measured"]

    def log_lik(draws: Draws) -> np.ndarray:
        coefficient = draws["coefficient"]
        basis = chebvander((coefficient - emulator.centre) / (coefficient + emulator.centre), data["terms"] - 1)
        flaw, growth_sd, error_gain = (basis @ data[key].T for key in ("reaching_flaw", "growth_sd", "error_gain"))
        variance = data["fixed_variance"] + growth_sd**2 + (draws["error_sd"][:, None] * error_gain) ** 2
        z = ((flaw - draws["flaw"][:, None]) / np.sqrt(variance)).reshape(len(basis), -1, data["nodes"])
        read, counted = z[:, :measured], z[:, measured:] * data["side"][:, None]
        shares = np.exp(-0.5 * read**2) * np.abs(read @ data["differences"].T)
        readings = np.sum(data["reading_density"].T * shares, axis=-1)
        outcomes = data["certain"] + np.sum(data["steps"].T * ndtr(counted), axis=-1)
        return np.log(np.hstack([readings, outcomes]) + _LEAST)

    return Pointwise(log_lik, np.append(np.ones(measured), data["count"]), nodes=data["nodes"])
