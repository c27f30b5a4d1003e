"""Whether ranks are uniform, as a table and as plots."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.polynomial.legendre import legvander
from scipy import stats

# The chance that a right program is called wrong on any of its quantities.
_FALSE_ALARM = 0.002
_COMPONENTS = 4


def uniformity(ranks: np.ndarray) -> float:
    """The p-value of Neyman's smooth test, which looks for a shift, a wrong width, skew and wrong tails."""
    sums = legvander(2 * ranks - 1, _COMPONENTS)[:, 1:].sum(axis=0)
    return float(stats.chi2.sf(sums**2 @ (2 * np.arange(1, _COMPONENTS + 1) + 1) / len(ranks), _COMPONENTS))


def by_quantity(rows: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """The parts of a fleet are pooled."""
    fitted = rows.dropna(subset="rank")
    for name, each in fitted.groupby(fitted["quantity"].str.replace(r"^part\.[^.]+\.", "", regex=True), sort=False):
        yield str(name), each


def score(rows: pd.DataFrame) -> pd.DataFrame:
    """`learnt` is the correlation of the estimate with the truth: a fit that ignored its data would rank uniformly."""
    table = pd.DataFrame(
        {
            "quantity": name,
            "datasets": rows["dataset"].nunique(),
            "fitted": each["dataset"].nunique(),
            "with_divergences": each.loc[each["diverged"].astype(bool), "dataset"].nunique(),
            "inside_50": each["rank"].between(0.25, 0.75).mean(),
            "inside_90": each["rank"].between(0.05, 0.95).mean(),
            "learnt": each["truth"].rank().corr(each["median"].rank()),
            # The parts of one fleet share their errors, so the test takes one from each.
            "p_value": uniformity(each.drop_duplicates("dataset")["rank"].to_numpy()),
        }
        for name, each in by_quantity(rows)
    )
    return table.assign(calibrated=table["p_value"] >= _FALSE_ALARM / len(table))
