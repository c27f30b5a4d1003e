"""The updated batch: its B-lives or strains, the next test, and what the knockdown stands for."""

from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, Self

import numpy as np

from beachmark.core.analysis import B_LIVES, Posterior, Quantity
from beachmark.kinds.strain_life.handbook.response import MonteCarlo
from beachmark.kinds.strain_life.handbook.settings import HandbookSettings
from beachmark.physics.strain_life import knockdown


@dataclass(frozen=True)
class Update:
    """Draws of the batch's mean and sd, as ratios to the handbook's mean."""

    handbook: MonteCarlo
    mean: np.ndarray
    cov: np.ndarray
    least_of: int

    @classmethod
    def of(cls, posterior: Posterior[HandbookSettings]) -> Self:
        handbook, mean = MonteCarlo.of(posterior.settings), posterior.draws["mean_ratio"]
        cov = np.full_like(mean, handbook.known_cov) if handbook.known_cov else posterior.draws["cov"][..., 0]
        return cls(handbook, mean, cov, posterior.settings.least_of or len(posterior.records))

    def knockdown(self, tests: int) -> float:
        return knockdown(float(self.cov.mean()), tests)

    def knocked_down(self, tests: int) -> float:
        """The paper's conservative value, as a ratio."""
        return float(self.mean.mean()) * self.knockdown(tests)

    def fraction_below(self, ratio: float) -> np.ndarray:
        """For each draw. Its mean is the chance that the next specimen falls short of `ratio`."""
        from scipy.special import ndtr

        return ndtr((ratio - self.mean) / self.cov)

    def predictive_quantile(self, probability: float) -> float:
        from scipy.optimize import brentq

        reach = 10 * self.cov.max()
        ends = (self.mean.min() - reach, self.mean.max() + reach)
        return float(brentq(lambda ratio: self.fraction_below(ratio).mean() - probability, *ends))


def b_name(settings: HandbookSettings, key: str) -> str:
    return key if settings.found == "life" else f"strain_{key}"


def b_values(handbook: MonteCarlo, mean: Any, cov: Any) -> dict[str, np.ndarray]:
    return {
        b_name(handbook.settings, key): handbook.result(mean + cov * NormalDist().inv_cdf(fraction))
        for key, fraction in B_LIVES.items()
    }


def quantities(posterior: Posterior[HandbookSettings]) -> dict[str, Quantity]:
    update, unit = Update.of(posterior), posterior.settings.found_unit
    found = {"mean_ratio": Quantity(update.mean)}
    if not posterior.settings.scatter_known:
        found["cov"] = Quantity(update.cov)
    found |= {name: Quantity(draws, unit) for name, draws in b_values(update.handbook, update.mean, update.cov).items()}
    next_test = posterior.analysis.rng("next test").normal(update.mean, update.cov)
    found["next_test"] = Quantity(update.handbook.result(next_test), unit)
    found["fraction_below_knockdown"] = Quantity(update.fraction_below(update.knocked_down(update.least_of)))
    return found
