"""One part is one observation."""

import numpy as np

from beachmark.core.analysis import Pointwise, Posterior
from beachmark.engines.interface import Draws
from beachmark.kinds.life.fleet import Population
from beachmark.kinds.life.records import group_index
from beachmark.kinds.life.settings import Settings

_MOST_EXACT_ROWS = 2000
# In widths of the life distribution. Ages rounded to this move a posterior by far less than its Monte Carlo error.
_STEP = 0.01


def pointwise(posterior: Posterior[Settings]) -> Pointwise:
    records, settings = posterior.records, posterior.settings
    order = np.lexsort((records["count"], records["after"], records["by"]))
    observed = records[["after", "by", "count"]].to_numpy()[order].T
    ends = observed[:2] if len(records) <= _MOST_EXACT_ROWS else _rounded(posterior, observed[:2])
    groups = group_index(records)[order] if settings.grouped else np.zeros(len(records))
    (after, by, group), row = np.unique(np.vstack([ends, groups]), axis=1, return_inverse=True)

    def log_lik(draws: Draws) -> np.ndarray:
        fleet = Population.of(settings.life, draws)
        effect = draws["group_effect"][:, group.astype(int)] if settings.grouped else 0.0
        distinct = settings.life.log_probability(after, by, fleet.location[:, None] + effect, fleet.width[:, None])
        return distinct[:, row.ravel()]

    return Pointwise(log_lik, observed[2], observed)


def _rounded(posterior: Posterior[Settings], ends: np.ndarray) -> np.ndarray:
    """A long table then has few distinct rows. An interval keeps its ends, whose distance matters."""
    life = posterior.settings.life
    step = _STEP * np.median(Population.of(life, posterior.draws).width)
    given = (ends > 0) & np.isfinite(ends)
    between = given.all(axis=0) & (ends[0] < ends[1])
    return np.where(given & ~between, life.age((np.floor(life.working(ends) / step) + 0.5) * step), ends)
