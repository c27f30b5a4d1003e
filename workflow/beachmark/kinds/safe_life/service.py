"""What parts go through: the spectrum, and the pits that they have or may get."""

from typing import Any

import numpy as np

from beachmark.kinds.safe_life.settings import Corrosion, Settings, Weibull
from beachmark.physics.safe_life import initiation
from beachmark.physics.safe_life.initiation import Histories, Spectrum
from beachmark.tables import units

# A pit's effect changes fastest just after it forms, so the nodes crowd towards the latest onset.
_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_ONSET_FRACTIONS = 1 - ((_ROOTS + 1) / 2) ** 2
ONSET_WEIGHTS = _WEIGHTS * (_ROOTS + 1) / 2

_DEPTHS = 23


def spectrum_of(settings: Settings) -> Spectrum:
    table = settings.spectrum
    stress, cycles = (np.array(table.values[role]) for role in table.ROLES)
    amplitude, level = np.unique(stress[cycles > 0], return_inverse=True)
    return Spectrum(
        amplitude * table.scale * (0.5 if settings.stress_measure == "range" else 1.0),
        units.convert(np.bincount(level, cycles[cycles > 0]), "cycle", settings.unit("curve_life")),
    )


def log_knockdown(settings: Settings, depth: Any) -> np.ndarray:
    if settings.corrosion is None:
        return np.zeros_like(depth)
    return initiation.log_knockdown(depth, settings.corrosion.knockdown.midpoint, settings.corrosion.knockdown.width)


def chance_between(law: Weibull, after: Any, by: Any) -> np.ndarray:
    """The chance of a value up to `by`, given that it is beyond `after`."""
    return -np.expm1((after / law.scale) ** law.shape - (by / law.scale) ** law.shape)


def quantile_between(law: Weibull, after: Any, by: Any, fraction: Any) -> np.ndarray:
    """A quantile of the values that lie between `after` and `by`."""
    hazard = (after / law.scale) ** law.shape - np.log1p(-fraction * chance_between(law, after, by))
    return law.scale * hazard ** (1 / law.shape)


def onset_nodes(corrosion: Corrosion, after: Any, by: Any) -> np.ndarray:
    """Ages of onset, along a new last axis, that go with ONSET_WEIGHTS."""
    return quantile_between(corrosion.onset, np.asarray(after)[..., None], np.asarray(by)[..., None], _ONSET_FRACTIONS)


def pitted_histories(settings: Settings, age: np.ndarray, seen: np.ndarray, depth: np.ndarray) -> Histories:
    """Service up to `age` with a pit that was there at the age `seen`, for each onset along a new last axis."""
    assert settings.corrosion is not None
    onset = onset_nodes(settings.corrosion, 0.0, seen)
    return Histories.until(age[..., None], onset, log_knockdown(settings, depth)[..., None])


def depth_rule(corrosion: Corrosion) -> tuple[np.ndarray, np.ndarray]:
    """Depths and their weights: evenly spaced where the knockdown falls, and one more for each tail."""
    law, knockdown = corrosion.depth, corrosion.knockdown
    least, median, deep, deepest = quantile_between(law, 0.0, np.inf, np.array([1e-4, 0.5, 0.99, 1 - 1e-9]))
    start = np.clip(knockdown.midpoint - 5 * knockdown.width, least, deep)
    end = np.clip(knockdown.midpoint + 4 * knockdown.width, median, deepest)
    step = (end - start) / _DEPTHS
    depths = start + (np.arange(_DEPTHS) + 0.5) * step
    hazard = (depths / law.scale) ** law.shape
    weights = np.append(step * law.shape * hazard / depths * np.exp(-hazard), 1 - chance_between(law, 0.0, end))
    # The shallowest, which do least harm, make the sum one.
    beyond = np.minimum(np.cumsum(weights[::-1])[::-1], 1.0)
    tails = quantile_between(law, np.array([0.0, end]), np.array([start, np.inf]), 0.5)
    return np.concatenate([tails[:1], depths, tails[1:]]), -np.diff(beyond, prepend=1.0, append=0.0)
