"""One specimen, with its life and any stress, is one observation."""

import numpy as np
from scipy.stats import norm

from beachmark.core.analysis import Pointwise, Posterior
from beachmark.engines.interface import Draws
from beachmark.kinds.strain_life.curve.population import Population
from beachmark.kinds.strain_life.curve.settings import CurveSettings


def pointwise(posterior: Posterior[CurveSettings]) -> Pointwise:
    settings, records = posterior.settings, posterior.records
    strain, life, failed = (records[column].to_numpy() for column in ("strain", "life", "failed"))
    stress = records["stress"].to_numpy() if "stress" in records else np.zeros(len(records))
    measured = stress > 0

    def log_lik(draws: Draws) -> np.ndarray:
        columns = {name: values.reshape(len(values), 1) for name, values in draws.items()}
        population = Population(settings, columns, (strain.min(), strain.max()))
        score, slope = (
            population.score(strain, life),
            population.curve.slope(np.log(life * settings.reversals_per_life)),
        )
        density = norm.logpdf(score) + np.log(-slope / population.width(strain) / life)
        total = np.where(failed, density, norm.logsf(score))
        if measured.any():
            misfit = np.log(stress[measured] / population.stress(strain[measured]))
            total[:, measured] += norm.logpdf(misfit, scale=columns["stress_scatter"])
        return total

    return Pointwise(log_lik, np.ones(len(records)))
