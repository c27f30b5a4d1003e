"""A fit's draws as lives: of the whole fleet, of one group or use, or of each record."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from beachmark.core.analysis import Analysis, Posterior
from beachmark.core.draws import joined, thinned
from beachmark.engines.interface import Draws
from beachmark.kinds.life.acceleration import mildness
from beachmark.kinds.life.population import Life, Population
from beachmark.kinds.life.priors import priors
from beachmark.kinds.life.records import group_names, mode_prefixes
from beachmark.kinds.life.settings import FACTORS, Settings, Use
from beachmark.kinds.life.terms import states_of
from beachmark.physics.life_distributions import LifeDistribution


@dataclass(frozen=True)
class Fleet:
    settings: Settings
    records: pd.DataFrame
    draws: Mapping[str, Any]  # with a last axis for the mode, if there are several
    prefixes: list[str]  # of the modes' quantities
    groups: list[str]

    @classmethod
    def of(cls, posterior: Posterior[Settings], most: int | None = None) -> "Fleet":
        """With `most`, the chains are joined and thinned."""
        return cls._of(
            posterior.settings, posterior.records, joined(posterior.draws, most) if most else posterior.draws
        )

    @classmethod
    def _of(cls, settings: Settings, records: pd.DataFrame, draws: Mapping[str, Any]) -> "Fleet":
        return cls(settings, records, draws, mode_prefixes(records), group_names(records) if settings.grouped else [])

    @classmethod
    def true(cls, settings: Settings, records: pd.DataFrame, truth: Mapping[str, float]) -> "Fleet":
        prefixes = mode_prefixes(records)
        values = {name: np.squeeze([truth[each + name] for each in prefixes]) for name in settings.mode_parameters}
        return cls._of(settings, records, values | ({"threshold": truth["threshold"]} if settings.threshold else {}))

    def with_draws(self, draws: Mapping[str, Any]) -> "Fleet":
        return replace(self, draws=draws)

    @cached_property
    def states(self) -> pd.DataFrame:
        return states_of(self.settings, self.records)

    def parameters(self, mode: int) -> dict[str, Any]:
        several = len(self.prefixes) > 1
        own = {
            name: self.draws[name][..., mode] if several else self.draws[name] for name in self.settings.mode_parameters
        }
        return own | {"threshold": self.draws.get("threshold")}

    def at(self, use: Use | None = None) -> Life:
        """With no group, of a part in one picked at random. With no levels, at the mildest tested."""
        use = use or Use()
        gains = mildness(self.settings, self.records, use.levels) if use.levels else {}
        group = None if use.group is None else np.array([self.groups.index(use.group)])
        return self._life(gains, group).map(lambda values: values[..., 0])

    def of_states(self, states: pd.DataFrame) -> Life:
        """Each in its own group and at its own levels, along a new last axis."""
        gains = {role: states[role].to_numpy() for role in self.settings.factors}
        return self._life(gains, states["group"].to_numpy(int) if self.groups else None)

    def _life(self, gains: Mapping[str, Any], group: np.ndarray | None) -> Life:
        modes = []
        for mode in range(len(self.prefixes)):
            own = self.parameters(mode)
            population = Population.of(self.settings.life, own).map(lambda values: values[..., None])
            gain = sum(np.asarray(own[FACTORS[role]])[..., None] * each for role, each in gains.items())
            population = replace(population, location=population.location + gain)
            if group is not None:
                effects = (self.draws[name] for name in ("group_effect", "group_spread_effect") if name in self.draws)
                population = population.group(*(each[..., mode * len(self.groups) + group] for each in effects))
            modes.append(population)
        return Life(tuple(modes))


def cdf_curves(life: LifeDistribution, draws: Draws, ages: np.ndarray, most: int = 1000) -> np.ndarray:
    """For one mode: the fleet's fraction failed at `ages`, one row for each draw."""
    columns = {name: thinned(values, most)[:, None] for name, values in draws.items() if values.ndim == 2}
    return Population.of(life, columns).cdf(ages)


def prior_draws(analysis: Analysis[Settings], size: int = 4000) -> Draws:
    rng = analysis.rng("prior")
    return {name: prior.draw(rng, size)[None] for name, prior in priors(analysis).items()}
