"""The fleet's nine parameters, by name and as a mean and a covariance."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from beachmark.kinds.safe_life.settings import CORRELATIONS, MEDIANS, PARAMETERS, SDS
from beachmark.physics.safe_life.chance import Fleets


def means(beta: Any, gamma: Any, endurance_limit: Any) -> np.ndarray:
    """The means of ln beta, gamma and ln limit, as (draw, 3), from the medians."""
    return np.column_stack([np.log(beta), gamma, np.log(endurance_limit)])


def fleets_of(values: Mapping[str, Any], most: int | None = None) -> Fleets:
    """From draws or from one truth, with chains joined and thinned evenly to at most `most`."""
    size = np.size(values["beta"])
    picked = np.linspace(0, size - 1, min(most or size, size)).astype(int)
    flat = {name: np.ravel(values[name])[picked] for name in PARAMETERS}
    correlation = np.tile(np.eye(3), (len(picked), 1, 1))
    for name, (row, column) in CORRELATIONS.items():
        correlation[:, row, column] = correlation[:, column, row] = flat[name]
    sd = np.column_stack([flat[name] for name in SDS])
    return Fleets(means(*(flat[name] for name in MEDIANS)), correlation * sd[:, :, None] * sd[:, None, :])
