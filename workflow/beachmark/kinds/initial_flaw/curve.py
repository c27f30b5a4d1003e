"""The master growth curve: all that the rest of this kind knows of crack mechanics."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from beachmark.errors import StudyError
from beachmark.kinds.common.cracks.checks import check_lengths
from beachmark.kinds.initial_flaw.settings import GrowthTable, Settings
from beachmark.physics.cracks.quadrature import Growth
from beachmark.tables import units

_POINTS = 3000
# The mechanics are tabulated between these multiples of the critical length, as far as the geometry allows.
_SHORTEST, _LONGEST = 1e-7, 1e3
# The log length to which the curve is continued at its first slope; near the least that a float holds.
_LEAST_LOG_LENGTH = -600.0


@dataclass(frozen=True)
class GrowthCurve:
    """The median crack's growth, in the study's units. Any other crack follows it faster or slower by one factor.

    Below its shortest length growth is exponential. Past its longest, a crack stays at that length.
    """

    log_length: np.ndarray
    clock: np.ndarray  # the age at each length less the age at the longest, which keeps long cracks' digits

    @classmethod
    def through(cls, log_length: np.ndarray, steps: np.ndarray) -> "GrowthCurve":
        """`steps` are the ages spent between successive lengths."""
        steps = np.append(steps[0] * (log_length[0] - _LEAST_LOG_LENGTH) / (log_length[1] - log_length[0]), steps)
        return cls(np.append(_LEAST_LOG_LENGTH, log_length), np.append(-np.cumsum(steps[::-1])[::-1], 0.0))

    @property
    def shortest(self) -> float:
        return float(np.exp(self.log_length[1]))

    @property
    def longest(self) -> float:
        return float(np.exp(self.log_length[-1]))

    def age_between(self, start: Any, end: Any) -> np.ndarray:
        """Zero where `end` is not beyond `start`."""
        return np.maximum(self._clock_at(end) - self._clock_at(start), 0.0)

    def length_after(self, start: Any, age: Any) -> np.ndarray:
        """A negative age extrapolates back."""
        return np.exp(np.interp(self._clock_at(start) + age, self.clock, self.log_length))

    def _clock_at(self, length: Any) -> np.ndarray:
        with np.errstate(divide="ignore"):
            return np.interp(np.log(length), self.log_length, self.clock)


def growth_curve(settings: Settings) -> GrowthCurve:
    table = settings.growth_table
    counted, age_unit = table.cycles_unit if table else "cycle", settings.unit("age")
    if not units.comparable(counted, age_unit):
        raise StudyError(
            f"units.age is {age_unit}, but growth is counted in {counted}. "
            "Give ages in that, or a `growth_table` whose `cycles_unit` is that of the ages."
        )
    log_length, steps = _from_table(table, settings.unit("length")) if table else _from_mechanics(settings)
    curve = GrowthCurve.through(log_length, steps * units.convert(1.0, counted, age_unit))
    if not curve.shortest < settings.critical <= curve.longest * (1 + 1e-9):
        raise StudyError(
            f"critical_length is outside the growth curve, which runs from {curve.shortest:.4g} to "
            f"{curve.longest:.4g} {settings.unit('length')}. Check its unit, or extend the curve."
        )
    return curve


def _from_table(table: GrowthTable, length_unit: str) -> tuple[np.ndarray, np.ndarray]:
    from scipy.interpolate import PchipInterpolator

    cycles, length = table.rising()
    known = np.log(units.convert(length, table.length_unit, length_unit))
    log_length = np.linspace(known[0], known[-1], _POINTS)
    # A monotone cubic may start flat, and the continuation below the table needs a true slope.
    smooth = PchipInterpolator(known, cycles)(log_length)
    steps = np.diff(smooth)
    steps[0] = max(steps[0], (log_length[1] - log_length[0]) * (cycles[1] - cycles[0]) / (known[1] - known[0]))
    return log_length, steps


def _from_mechanics(settings: Settings) -> tuple[np.ndarray, np.ndarray]:
    assert settings.geometry
    assert settings.law
    assert settings.loading
    unit, critical = settings.unit("length"), settings.critical
    check_lengths(settings.geometry, [critical], unit, "critical_length")
    growth = Growth(settings.geometry.build(unit), settings.law.build(unit), settings.loading.build(unit))
    ends = np.clip([_SHORTEST * critical, _LONGEST * critical], *growth.geometry.limits)
    log_length = np.linspace(np.log(ends[0]), np.log(ends[1]), _POINTS)
    # The panels are so narrow that the midpoint rule serves.
    middle = np.exp((log_length[1:] + log_length[:-1]) / 2)
    rate = growth.rate(middle)
    stable = int(np.cumprod(np.isfinite(rate)).sum())
    if stable < 2 or (rate <= 0).any():
        raise StudyError("under this `loading` and `law` a crack breaks at once, or does not grow. Check their units.")
    return log_length[: stable + 1], (middle / rate * np.diff(log_length))[:stable]
