"""Prognosis before and after calibration, the confidence in it, and where its variance comes from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from beachmark.core.analysis import Posterior
from beachmark.core.draws import QUANTILES
from beachmark.core.seeds import derive_seed
from beachmark.kinds.prognosis.chain import SOURCES, Parameters, chain_of, streams
from beachmark.kinds.prognosis.priors import priors
from beachmark.kinds.prognosis.settings import Settings
from beachmark.physics.bayes_factors import bayes_factors, confidence

PARTS = 4000
_AGES = 20
_VARIANCE_PARTS = 1000


def posterior_fleet(posterior: Posterior[Settings], parts: int, purpose: str) -> Parameters:
    picks = np.resize(posterior.analysis.rng(purpose).permutation(posterior.draws["flaw"].size), parts)
    return Parameters(*(posterior.flat(name)[picks] for name in Parameters._fields))


@dataclass(frozen=True)
class Outlook:
    """Lengths are by part and age, and stay at the critical length once a part has failed."""

    posterior: Posterior[Settings]

    @cached_property
    def ages(self) -> np.ndarray:
        return np.unique(np.linspace(0, self.posterior.settings.horizon, _AGES + 1).round())

    def _lengths(self, fleet: Parameters, purpose: str, varied: str = "") -> np.ndarray:
        settings, rngs = self.posterior.settings, streams(derive_seed(self.posterior.analysis.seed, purpose), varied)
        return np.minimum(chain_of(settings).grow_parts(fleet, self.ages, rngs).lengths, settings.critical)

    @cached_property
    def before(self) -> np.ndarray:
        rng, chosen = self.posterior.analysis.rng("prior"), priors(self.posterior.analysis)
        return self._lengths(
            Parameters(*(chosen[name].quantile(rng.random(PARTS)) for name in Parameters._fields)), "prior"
        )

    @cached_property
    def after(self) -> np.ndarray:
        return self._lengths(posterior_fleet(self.posterior, PARTS, "posterior"), "posterior")

    @cached_property
    def by_age(self) -> pd.DataFrame:
        table = pd.DataFrame({"cycles": self.ages.astype(int)})
        for name, lengths in (("prior", self.before), ("posterior", self.after)):
            for key, level in QUANTILES.items():
                table[f"{name}_{key}"] = np.quantile(lengths, level, axis=0)
        table["fraction_failed"] = np.mean(self.after >= self.posterior.settings.critical, axis=0)
        factors = np.array(list(map(bayes_factors, self.before.T, self.after.T)))
        return table.assign(
            factor_at_mean=factors[:, 0], expected_factor=factors[:, 1], confidence=confidence(factors[:, 1])
        )

    @property
    def confidence_lost_at(self) -> float:
        """The cycle at which confidence first falls below the study's level; infinite if not by the horizon."""
        level, values = self.posterior.settings.confidence_level, self.by_age["confidence"].to_numpy()
        if not (values < level).any():
            return np.inf
        first = int(np.argmax(values < level))
        pair = [first, max(first - 1, 0)]
        return float(np.interp(level, values[pair], self.ages[pair]))

    def variance_shares(self) -> dict[str, float]:
        """Of ln(length) at the horizon: the share that would go if one source were known (Jansen's total effect)."""

        def ending(draws: str, varied: str = "") -> np.ndarray:
            return np.log(
                self._lengths(posterior_fleet(self.posterior, _VARIANCE_PARTS, draws), "variance", varied)[:, -1]
            )

        base = ending("variance")
        varied = {"calibrated parameters": ending("other draws")} | {name: ending("variance", name) for name in SOURCES}
        return {name: float(np.mean((each - base) ** 2) / 2 / max(base.var(), 1e-12)) for name, each in varied.items()}
