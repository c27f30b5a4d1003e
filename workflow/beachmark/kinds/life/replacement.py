"""Age replacement (Barlow and Hunter 1960): a part is renewed at failure or at a set age, whichever comes first."""

import math
from dataclasses import dataclass

import numpy as np

from beachmark.core.analysis import Posterior, Quantity
from beachmark.kinds.life.fleet import Fleet
from beachmark.kinds.life.population import Life
from beachmark.kinds.life.records import last_seen
from beachmark.kinds.life.settings import Costs, Settings

# A saving smaller than this is not worth a maintenance task, and is within the sums' error.
LEAST_SAVING = 0.01
_DRAWS, _MIXED_DRAWS, _AGES = 4000, 400, 240
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_TAIL = 1e-6


@dataclass(frozen=True)
class CostCurve:
    ages: np.ndarray
    rates: np.ndarray  # (draw, age): the cost of a unit of service, in the long run
    to_failure: np.ndarray  # that with no planned replacement

    @property
    def best_age(self) -> float:
        """The age with the least expected rate, to three digits. Infinite if replacing early does not pay."""
        expected = self.rates.mean(axis=0)
        best = int(np.clip(expected.argmin(), 1, len(expected) - 2))
        if expected.min() > (1 - LEAST_SAVING) * self.to_failure.mean():
            return math.inf
        before, at, after = expected[best - 1 : best + 2]
        # The vertex of the parabola through the least three.
        shift = np.clip((before - after) / (2 * (before - 2 * at + after) or math.inf), -1, 1)
        return float(f"{self.ages[best] * (self.ages[1] / self.ages[0]) ** shift:.3g}")


def _service(life: Life, age: float) -> np.ndarray:
    """The mean service from a part that is replaced at this age: the integral of its survival."""
    family, first = life.modes[0].life, life.modes[0]
    high = np.minimum(
        life.log_life(1 - _TAIL), min(family.working(np.float64(age)), 300 if family.logarithmic else np.inf)
    )
    low = np.minimum(life.log_life(_TAIL), high)
    if first.threshold is not None:
        high = np.minimum(high, np.log(np.maximum(first.worn(age), 1e-300)))
    # Whatever survival does below these ages adds nothing.
    low = np.clip(low, high - 14, high) if family.logarithmic else np.clip(low, 0, high)
    points = low[..., None] + (high - low)[..., None] * (_NODES + 1) / 2
    survival = np.exp(-life.columns.cumulative_hazard(life.columns.modes[0].age(points)))
    stretch = np.exp(points) if family.logarithmic else 1.0
    return np.minimum(first.age(low), age) + (survival * stretch) @ _WEIGHTS * (high - low) / 2


def _rate(costs: Costs, failed: np.ndarray, service: np.ndarray) -> np.ndarray:
    return (costs.planned * (1 - failed) + costs.failure * failed) / service


def cost_curve(posterior: Posterior[Settings]) -> CostCurve:
    costs = posterior.settings.costs
    assert costs is not None
    life = Fleet.of(posterior, _MIXED_DRAWS if posterior.settings.grouped and not costs.group else _DRAWS).at(costs)
    # Past the records by this much, the answer would be the prior's.
    last = min(np.quantile(life.b_life(0.999), 0.75), 1e6 * last_seen(posterior.records).max())
    rough = _rates(life, costs, np.geomspace(1e-9 * last, last, _AGES // 4))
    # The rate is never below the planned cost over the age, so no earlier age can be the best.
    ages = np.geomspace(min(costs.planned / rough.mean(axis=0).min(), last) / 4, last, _AGES)
    return CostCurve(ages, _rates(life, costs, ages), costs.failure / _service(life, math.inf))


def _rates(life: Life, costs: Costs, ages: np.ndarray) -> np.ndarray:
    survival = np.exp(-life.columns.cumulative_hazard(ages))
    steps = np.diff(ages) * (survival[:, 1:] + survival[:, :-1]) / 2
    service = _service(life, ages[0])[:, None] + np.pad(np.cumsum(steps, axis=1), ((0, 0), (1, 0)))
    return _rate(costs, 1 - survival, service)


def replacement_quantities(posterior: Posterior[Settings]) -> dict[str, Quantity]:
    """The age is one decision for the whole posterior, so every draw of it is the same."""
    costs, unit = posterior.settings.costs, posterior.settings.unit("age")
    assert costs is not None
    life, age = Fleet.of(posterior).at(costs), cost_curve(posterior).best_age
    to_failure = costs.failure / _service(life, math.inf)
    failed = life.cdf(age) if math.isfinite(age) else np.ones_like(to_failure)
    return {
        "replacement_age": Quantity(np.full(failed.shape, age), unit),
        "replacement.fraction_failed": Quantity(failed),
        "replacement.cost_rate": Quantity(_rate(costs, failed, _service(life, age)), f"per {unit}"),
        "replacement.cost_rate_without": Quantity(to_failure, f"per {unit}"),
    }
