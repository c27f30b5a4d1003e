"""The scatter of specimens about the curve. Strains and lives here are in the user's units."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, Self

import numpy as np

from beachmark.core.analysis import Posterior
from beachmark.kinds.strain_life.curve.settings import CurveSettings
from beachmark.physics.strain_life import CONSTANTS, Curve

_PARAMETERS = (*CONSTANTS, "scatter", "scatter_exponent")
_BISECTIONS = 45


@dataclass(frozen=True)
class Population:
    settings: CurveSettings
    values: Mapping[str, Any]  # the parameters, as numbers or draws
    tested: tuple[float, float]  # the least and greatest strain

    @classmethod
    def of(cls, posterior: Posterior[CurveSettings], most: int | None = None) -> Self:
        """With `most`, that many draws as a column, to set against a row of strains or lives."""
        values = {name: posterior.flat(name, most)[:, None] if most else posterior.draws[name] for name in _PARAMETERS}
        strain = posterior.records["strain"]
        return cls(posterior.settings, values, (strain.min(), strain.max()))

    @property
    def curve(self) -> Curve:
        return Curve(self.settings.stiffness, *(self.values[name] for name in CONSTANTS))

    def width(self, strain: Any) -> np.ndarray:
        """The sd of ln(strain) about the curve. Its trend stops where the tests do."""
        relative = np.clip(strain, *self.tested) / np.sqrt(self.tested[0] * self.tested[1])
        return self.values["scatter"] * relative ** self.values["scatter_exponent"]

    def median_strain(self, life: Any) -> np.ndarray:
        return self.curve.strain(life * self.settings.reversals_per_life) / self.settings.amplitude_per_strain

    def score(self, strain: Any, life: Any) -> np.ndarray:
        """The standard normal quantile of the fraction that fail by this life."""
        return np.log(strain / self.median_strain(life)) / self.width(strain)

    def life_at_score(self, strain: Any, score: Any) -> np.ndarray:
        amplitude = strain * self.settings.amplitude_per_strain * np.exp(-score * self.width(strain))
        return self.curve.reversals(amplitude) / self.settings.reversals_per_life

    def b_life(self, strain: Any, fraction: float) -> np.ndarray:
        return self.life_at_score(strain, NormalDist().inv_cdf(fraction))

    def b_strain(self, life: Any, fraction: float) -> np.ndarray:
        """The strain at which this fraction fail by `life`."""
        score, median = NormalDist().inv_cdf(fraction), self.median_strain(life)
        ends = [score * self.width(strain) for strain in self.tested]
        low, high = np.minimum(*ends), np.maximum(*ends)
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            above = middle > score * self.width(median * np.exp(middle))
            low, high = np.where(above, low, middle), np.where(above, middle, high)
        return median * np.exp(low)

    def stress(self, strain: Any) -> np.ndarray:
        """The cyclic stress-strain curve that the four constants imply."""
        curve, settings = self.curve, self.settings
        log_reversals = curve.log_reversals(np.log(strain * settings.amplitude_per_strain))
        return curve.stress(log_reversals) / settings.amplitude_per_measure
