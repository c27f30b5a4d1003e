"""The fraction failed that records show with no model, for plotting."""

import numpy as np
import pandas as pd

from beachmark.kinds.life.records import entry_ages, is_failure


def turnbull(records: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """The CDF at each age by which a part failed, given survival to the first entry (Turnbull 1976).

    With no intervals it is Kaplan and Meier's.
    """
    ages = np.unique(records["by"][is_failure(records)])
    after, by, count = (records[column].to_numpy() for column in ("after", "by", "count"))
    # Each record's life is one of the support points first to last; the point past the end is "later".
    last = np.searchsorted(ages, by)
    first = np.where(after == by, last, np.searchsorted(ages, after, side="right"))
    entered = np.minimum(np.searchsorted(ages, entry_ages(records), side="right"), first)
    size = len(ages) + 1

    def spread(start: np.ndarray, stop: np.ndarray, weight: np.ndarray) -> np.ndarray:
        """The sum, at each point, of the weights whose [start, stop) holds it."""
        return np.cumsum(np.bincount(start, weight, size + 1) - np.bincount(stop, weight, size + 1))[:-1]

    # The EM algorithm, on the hazard at each point. Only the failures of unknown age need sharing out.
    spanned = (first < last) & np.isfinite(by)
    known = np.bincount(last, count * (np.isfinite(by) & ~spanned), size)
    exposed = spread(entered, first, count) + known
    first, stop, count = first[spanned], last[spanned] + 1, count[spanned]
    mass = np.full(size, 1 / size)
    for _ in range(5000):
        cumulative = np.concatenate([[0], np.cumsum(mass)])
        shared = mass * spread(first, stop, count / np.maximum(cumulative[stop] - cumulative[first], 1e-300))
        pending = np.cumsum(np.bincount(first, count, size) - shared) + shared
        hazard = np.clip((known + shared) / np.maximum(exposed + pending, 1e-300), 0, 1 - 1e-12)
        survival = np.concatenate([[1], np.cumprod(1 - hazard[:-1]), [0]])
        mass, before = -np.diff(survival), mass
        if np.abs(mass - before).max() < 1e-8:
            break
    return ages, 1 - survival[1:-1]
