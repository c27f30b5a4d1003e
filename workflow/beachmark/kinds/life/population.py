"""The lives of a population of parts, by one mode of failure and by all that compete. Arrays are draws."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from beachmark.physics.life_distributions import LifeDistribution

# Gauss-Hermite nodes and weights, for the scatter of groups' widths.
_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(7)
_WEIGHTS = _WEIGHTS / _WEIGHTS.sum()
# Groups of different widths are compared at B10, since field records say little of the scale.
PIVOT = 0.1
_TAIL, _STEPS = 1e-6, 120


@dataclass(frozen=True)
class Population:
    """Parts whose lives follow one distribution, or with `group_sd` a mixture over groups."""

    life: LifeDistribution
    location: Any
    width: Any
    group_sd: Any = None
    spread_sd: Any = None  # of the logarithms of groups' widths
    threshold: Any = None

    @classmethod
    def of(cls, life: LifeDistribution, draws: Any) -> "Population":
        options = (draws.get(name) for name in ("group_sd", "group_spread_sd", "threshold"))
        return cls(life, *life.location_and_width(draws[life.centre], draws[life.spread]), *options)

    def map(self, change: Callable[[np.ndarray], np.ndarray]) -> "Population":
        arrays = (getattr(self, field.name) for field in fields(self)[1:])
        return Population(self.life, *(None if each is None else change(np.asarray(each)) for each in arrays))

    def group(self, effect: Any, spread_effect: Any = None) -> "Population":
        widened = self if spread_effect is None else self._widened(spread_effect)
        return replace(widened, location=widened.location + effect, group_sd=None, spread_sd=None)

    def _widened(self, spread_effect: Any) -> "Population":
        width = self.width * np.exp(spread_effect)
        location = self.location + self.life.standard_quantile(PIVOT) * (self.width - width)
        return replace(self, location=location, width=width, spread_sd=None)

    def worn(self, age: Any) -> Any:
        """The time since the threshold."""
        return age if self.threshold is None else np.maximum(age - self.threshold, 0.0)

    def cdf(self, age: Any) -> np.ndarray:
        if self.spread_sd is not None:
            return np.tensordot(_WEIGHTS, [self._widened(node * self.spread_sd).cdf(age) for node in _NODES], 1)
        if self.group_sd is None:
            return self.life.cdf(self.worn(age), self.location, self.width)
        return self.life.mixed_cdf(self.worn(age), self.location, self.width, self.group_sd)

    def cumulative_hazard(self, age: Any) -> np.ndarray:
        if self.group_sd is None:
            return self.life.cumulative_hazard(self.worn(age), self.location, self.width)
        return -np.log1p(-np.minimum(self.cdf(age), 1 - 1e-15))

    def log_probability(self, after: Any, by: Any) -> np.ndarray:
        """For a known group: of a life in (after, by], or the log density if the two are equal."""
        start, end = self.worn(after), self.worn(by)
        return self.life.log_probability(start, end, self.location, self.width)

    def log_life(self, fraction: float) -> np.ndarray:
        """The B-life's time since the threshold, on the working scale, where it cannot overflow."""
        if self.spread_sd is not None:
            ends = [self._widened(node * self.spread_sd).log_life(fraction) for node in _NODES]
            return Life((self,)).solved(fraction, np.min(ends, axis=0), np.max(ends, axis=0))
        if self.group_sd is None:
            return self.location + self.width * self.life.standard_quantile(fraction)
        return self.location + self.life.mixed_offset(fraction, self.width, self.group_sd)

    def age(self, log_life: Any) -> np.ndarray:
        return self.life.age(log_life) + (0.0 if self.threshold is None else self.threshold)

    def b_life(self, fraction: float) -> np.ndarray:
        return self.age(self.log_life(fraction))


@dataclass(frozen=True)
class Life:
    """Parts that fail by the first of several independent modes. They share any threshold."""

    modes: tuple[Population, ...]

    def map(self, change: Callable[[np.ndarray], np.ndarray]) -> "Life":
        return Life(tuple(mode.map(change) for mode in self.modes))

    @property
    def columns(self) -> "Life":
        """With a new last axis, to broadcast against ages."""
        return self.map(lambda values: values[..., None])

    def without(self, mode: int) -> "Life":
        return Life(self.modes[:mode] + self.modes[mode + 1 :])

    def cumulative_hazard(self, age: Any) -> np.ndarray:
        first, *others = (mode.cumulative_hazard(age) for mode in self.modes)
        return sum(others, first)

    def cdf(self, age: Any) -> np.ndarray:
        return -np.expm1(-self.cumulative_hazard(age))

    def log_life(self, fraction: float) -> np.ndarray:
        high = np.min([mode.log_life(fraction) for mode in self.modes], axis=0)
        if len(self.modes) == 1:
            return high
        share = -math.expm1(math.log1p(-fraction) / len(self.modes))
        return self.solved(fraction, np.min([mode.log_life(share) for mode in self.modes], axis=0), high)

    def b_life(self, fraction: float) -> np.ndarray:
        return self.modes[0].age(self.log_life(fraction))

    def solved(self, fraction: float, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """`log_life`, which lies between `low` and `high`."""
        from scipy.optimize.elementwise import find_root

        flat = self.map(lambda values: np.broadcast_to(values, np.shape(low)).ravel())

        def excess(log_life: np.ndarray, draw: np.ndarray) -> np.ndarray:
            hazards = flat.map(lambda values: values[draw.astype(int)]).hazards_at(log_life)
            return np.log(np.clip(hazards.sum(axis=0), 1e-300, 1e300) / -math.log1p(-fraction))

        # The ends come from a table, and so may be a little off.
        slack = 0.01 * (1 + high - low)
        ends = np.ravel(low - slack), np.ravel(high + slack)
        root = find_root(excess, ends, args=(np.arange(np.size(low)),), tolerances={"xatol": 1e-7})
        return np.reshape(root.x, np.shape(low))

    def hazards_at(self, log_life: np.ndarray) -> np.ndarray:
        """Each mode's cumulative hazard, along a new first axis."""
        return np.array(
            [
                replace(mode, location=mode.location - log_life, threshold=None).cumulative_hazard(1.0)
                for mode in self.modes
            ]
        )

    def shares(self, age: float = math.inf) -> np.ndarray:
        """The fraction of parts that fail by each mode by that age, along a new first axis."""
        high = np.minimum(self.log_life(1 - _TAIL), np.log(np.maximum(self.modes[0].worn(age), 1e-300)))
        low = np.minimum(self.log_life(_TAIL), high)
        # The steps are finest at the end, where most failures are.
        points = high[..., None] - (high - low)[..., None] * np.linspace(1, 0, _STEPS) ** 3
        hazards = self.columns.hazards_at(points)
        steps = np.maximum(np.diff(hazards, prepend=0.0), 0)
        failing = np.diff(-np.expm1(-hazards.sum(axis=0)), prepend=0.0)
        return np.sum(failing * steps / np.maximum(steps.sum(axis=0), 1e-300), axis=-1)
