"""A long table of distinct ages as a short one with the same likelihood, to well within Monte Carlo error."""

import numpy as np
import pandas as pd

from beachmark.kinds.life.records import last_seen
from beachmark.kinds.life.terms import BETWEEN, SETTING
from beachmark.physics.life_distributions import LifeDistribution

_MOST_ROWS = 2000
_BINS = 200
# Terms that differ in nothing but their ages.
ALIKE = ["type", "sign", "exposed", "mode", *SETTING]


def condensed(life: LifeDistribution, terms: pd.DataFrame, *, threshold: bool = False) -> pd.DataFrame:
    """Each narrow bin of age becomes two ages with its count, mean and variance, so only the third moment is lost.

    Failures between two ages are left as they are. So are the youngest ages, if they place a `threshold`.
    """
    if len(terms) <= _MOST_ROWS:
        return terms
    long = (terms["type"] != BETWEEN) & (terms.groupby(ALIKE)["count"].transform("size") > 4 * _BINS)
    if threshold:
        long &= terms.groupby(ALIKE).cumcount() >= 2 * _BINS
    bins = [_two_to_a_bin(life, rows) for _, rows in terms[long].groupby(ALIKE)]
    return pd.concat([terms[~long], *bins], ignore_index=True).sort_values("type", kind="stable")


def _two_to_a_bin(life: LifeDistribution, rows: pd.DataFrame) -> pd.DataFrame:
    ages, count = life.working(last_seen(rows)), rows["count"].to_numpy(float)
    # Bins are narrow both where the records crowd and in the tails.
    edges = np.union1d(np.quantile(ages, np.arange(_BINS) / _BINS), np.linspace(ages.min(), ages.max(), _BINS))
    which = np.unique(np.searchsorted(edges, ages), return_inverse=True)[1]
    total = np.bincount(which, count)
    mean = np.bincount(which, count * ages) / total
    sd = np.sqrt(np.bincount(which, count * (ages - mean[which]) ** 2) / total)
    working = np.concatenate([mean - sd, mean + sd])
    age = np.exp(working) if life.logarithmic else np.maximum(working, ages.min())
    first = rows.iloc[0]
    ends = {end: age if 0 < first[end] < np.inf else first[end] for end in ("after", "by")}
    return pd.DataFrame(ends | {"count": np.tile(total / 2, 2)}).assign(**{key: rows[key].iloc[0] for key in ALIKE})
