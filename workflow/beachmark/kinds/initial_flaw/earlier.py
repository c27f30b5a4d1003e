"""A stored posterior as a prior: normal in the parameters' logarithms (Cross 2007, Section 3.3)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from beachmark.kinds.initial_flaw.fleet import Fleet
from beachmark.kinds.initial_flaw.settings import Settings
from beachmark.tables import units

_STEP = 1e-2  # of the finite differences, in prior sds


@dataclass(frozen=True)
class LogNormal:
    """A normal distribution of ln shape, ln scale and ln growth_sd."""

    mean: np.ndarray
    covariance: np.ndarray

    @classmethod
    def fitted_to(cls, fleet: Fleet) -> Self:
        logs = fleet.logs.reshape(-1, 3)
        return cls(logs.mean(axis=0), np.cov(logs.T))

    @property
    def factor(self) -> np.ndarray:
        return np.linalg.cholesky(self.covariance)

    def at(self, standard: np.ndarray) -> Fleet:
        """The fleets at rows of three standard normal values."""
        return Fleet(*np.exp(self.mean + standard @ self.factor.T).T)

    def updated(self, log_likelihood: Callable[[Fleet], np.ndarray]) -> "LogNormal":
        """The mode and the curvature there, after further records: Equation 53."""
        from scipy.optimize import minimize

        def cost(standard: np.ndarray) -> np.ndarray:
            return 0.5 * np.sum(standard**2, axis=-1) - log_likelihood(self.at(standard))

        mode = minimize(lambda standard: cost(standard[None])[0], np.zeros(3)).x
        steps = _STEP * np.eye(3)
        corners = [
            first * second * cost((mode + first * steps[:, None] + second * steps).reshape(-1, 3))
            for first in (-1, 1)
            for second in (-1, 1)
        ]
        hessian = np.sum(corners, axis=0).reshape(3, 3) / (2 * _STEP) ** 2
        return LogNormal(self.mean + self.factor @ mode, self.factor @ np.linalg.solve(hessian, self.factor.T))


def earlier_fleet(settings: Settings) -> Fleet:
    """The earlier fit's draws, in this analysis's unit of length."""
    assert settings.earlier
    fleet, unit = Fleet.of(settings.earlier.draws), settings.earlier.lender["units"]["length"]
    return replace(fleet, scale=units.convert(fleet.scale, unit, settings.unit("length")))
