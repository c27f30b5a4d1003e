"""Ages rounded so finely that no answer moves, and a long table has few distinct ones."""

import numpy as np

from beachmark.kinds.life.fleet import Fleet

_MOST_EXACT_AGES = 2000
# In widths of the life distribution. Ages rounded to this move a posterior by far less than its Monte Carlo error.
_STEP = 0.01


def rounded_ages(fleet: Fleet, ages: np.ndarray) -> np.ndarray:
    if ages.size <= _MOST_EXACT_AGES:
        return ages
    life, modes = fleet.settings.life, fleet.at().modes
    step = _STEP * min(np.median(mode.width) for mode in modes)
    start = np.max(fleet.draws.get("threshold", 0.0))
    worn = np.where((ages > start) & np.isfinite(ages), ages - start, np.nan)
    return np.where(np.isnan(worn), ages, start + life.age((np.floor(life.working(worn) / step) + 0.5) * step))
