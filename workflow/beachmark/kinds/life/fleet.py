"""Draws of the life distribution, for the whole fleet or for one group."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from beachmark.core.analysis import Analysis, Posterior
from beachmark.core.draws import thinned
from beachmark.engines.interface import Draws
from beachmark.kinds.life.model import priors
from beachmark.kinds.life.records import group_index
from beachmark.kinds.life.settings import Settings
from beachmark.physics.life_distributions import LifeDistribution


@dataclass(frozen=True)
class Population:
    """Parts whose lives follow one distribution, or with `group_sd` a mixture over groups; arrays are draws."""

    life: LifeDistribution
    location: Any
    width: Any
    group_sd: Any = None

    @classmethod
    def of(cls, life: LifeDistribution, draws: Any) -> "Population":
        return cls(life, *life.location_and_width(draws[life.centre], draws[life.spread]), draws.get("group_sd"))

    def group(self, effect: Any) -> "Population":
        return replace(self, location=self.location + effect, group_sd=None)

    def b_life(self, fraction: float) -> np.ndarray:
        if self.group_sd is None:
            return self.life.quantile(fraction, self.location, self.width)
        return self.life.mixed_quantile(fraction, self.location, self.width, self.group_sd)

    def cdf(self, age: Any) -> np.ndarray:
        if self.group_sd is None:
            return self.life.cdf(age, self.location, self.width)
        return self.life.mixed_cdf(age, self.location, self.width, self.group_sd)


def cdf_curves(life: LifeDistribution, draws: Draws, ages: np.ndarray, most: int = 1000) -> np.ndarray:
    """The fleet's fraction failed at `ages`, one row for each draw."""
    columns = {name: thinned(values, most)[:, None] for name, values in draws.items() if values.ndim == 2}
    return Population.of(life, columns).cdf(ages)


def prior_draws(analysis: Analysis[Settings], size: int = 4000) -> Draws:
    rng = analysis.rng("prior")
    return {name: prior.draw(rng, size)[None] for name, prior in priors(analysis).items()}


def record_locations(posterior: Posterior[Settings], rows: Any, step: int = 1) -> tuple[np.ndarray, np.ndarray]:
    """Location and width of the records at positions `rows`, broadcastable to (chain, every `step`th draw, record)."""
    draws = {name: values[:, ::step] for name, values in posterior.draws.items()}
    fleet = Population.of(posterior.settings.life, draws)
    location = fleet.location[..., None]
    if posterior.settings.grouped:
        location = location + draws["group_effect"][..., group_index(posterior.records)[rows]]
    return location, fleet.width[..., None]
