"""Analyses of one data set, side by side: which predicts best, and which is most conservative."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np
from arviz_stats.base import array_stats
from scipy.special import logsumexp

from beachmark.core.analysis import Pointwise, Posterior
from beachmark.core.draws import summarise
from beachmark.kinds import Kind
from beachmark.tables.output import Table

# Above this Pareto k, importance sampling cannot stand in for a refit (Vehtari, Gelman and Gabry 2017).
_GOOD_K = 0.7


@dataclass(frozen=True)
class LeaveOneOut:
    elpd: np.ndarray  # by observation
    pareto_k: np.ndarray
    weights: np.ndarray


@dataclass(frozen=True)
class Comparison:
    table: Table
    conclusion: str


def leave_one_out(pointwise: Pointwise) -> LeaveOneOut:
    log_lik = pointwise.log_lik
    weights = np.ones(log_lik.shape[-1]) if pointwise.weights is None else pointwise.weights
    # An observation that every draw finds equally likely has no tail to smooth, and nothing to correct.
    varies = np.ptp(log_lik, axis=(0, 1)) > 1e-6
    elpd = logsumexp(log_lik, axis=(0, 1)) - np.log(log_lik[..., 0].size)
    pareto_k = np.zeros_like(elpd)
    if varies.any():
        with np.errstate(all="ignore"):
            elpd[varies], pareto_k[varies], _ = array_stats.loo(np.moveaxis(log_lik[..., varies], -1, 0))
    return LeaveOneOut(elpd, pareto_k, weights)


def total_and_error(values: np.ndarray, weights: np.ndarray) -> tuple[float, float]:
    """The weighted sum of pointwise values, and its standard error."""
    total = float(weights @ values)
    return total, float(np.sqrt(weights @ (values - total / weights.sum()) ** 2))


def comparisons(posteriors: Mapping[str, Posterior[Any]]) -> Iterator[Comparison]:
    def data_key(name: str) -> tuple[str, str]:
        return posteriors[name].settings.kind, posteriors[name].analysis.source.sha256

    count = 0
    for (kind, _), group in groupby(sorted(posteriors, key=data_key), data_key):
        names = list(group)
        same_observations: dict[bytes, dict[str, Pointwise]] = {}
        for name in names if len(names) > 1 else ():
            if pointwise := Kind(kind).pointwise(posteriors[name]):
                key = pointwise.observed.tobytes() + repr(sorted(posteriors[name].settings.units.items())).encode()
                same_observations.setdefault(key, {})[name] = pointwise
        for rivals in (each for each in same_observations.values() if len(each) > 1):
            count += 1
            loos = {name: leave_one_out(pointwise) for name, pointwise in rivals.items()}
            yield _compare(f"comparison{count if count > 1 else ''}", loos, posteriors)


def _compare(name: str, loos: Mapping[str, LeaveOneOut], posteriors: Mapping[str, Posterior[Any]]) -> Comparison:
    ranked = sorted(loos, key=lambda each: -loos[each].weights @ loos[each].elpd)
    best, rows = loos[ranked[0]], []
    for analysis in ranked:
        loo = loos[analysis]
        elpd, error = total_and_error(loo.elpd, loo.weights)
        difference, difference_error = total_and_error(loo.elpd - best.elpd, loo.weights)
        rows.append(
            {"analysis": analysis, "elpd_loo": elpd, "se": error, "difference": difference}
            | {
                "difference_se": difference_error,
                "unreliable_points": int(np.sum(~(loo.pareto_k <= _GOOD_K))),
            }
        )
    conclusion = _which_predicts_best(rows) + _add_bounds(rows, posteriors)
    caption = "Analyses of one data set, ranked by leave-one-out predictive density (elpd_loo; higher is better)."
    return Comparison(Table(name, caption, rows, posteriors[ranked[0]].settings.is_simulated), conclusion)


def _which_predicts_best(rows: list[dict[str, Any]]) -> str:
    best, second = rows[0], rows[1]
    lead, error = -second["difference"], second["difference_se"]
    # Sivula, Magnusson, Matamoros and Vehtari (2020): a difference under 4 is small whatever its error.
    verdict = "a clear lead" if lead > max(4, 2 * error) else "too little to tell them apart"
    text = f"{best['analysis']} predicts best, ahead of {second['analysis']} by {lead:.1f} ± {error:.1f}: {verdict}."
    if any(row["unreliable_points"] for row in rows):
        text += " Some single records sway a fit so much that its score is only rough."
    return text


def _add_bounds(rows: list[dict[str, Any]], posteriors: Mapping[str, Posterior[Any]]) -> str:
    """Adds the safe-side bound of each answer that all share, and says whose is the most conservative."""
    rivals = [posteriors[row["analysis"]] for row in rows]
    text = ""
    for answer in Kind(rivals[0].settings.kind).answers(rivals[0]):
        if all(answer.quantity in rival.quantities for rival in rivals):
            key, pick = ("q05", min) if answer.bound == "lower" else ("q95", max)
            column = f"{answer.quantity} {key}"
            for row, rival in zip(rows, rivals, strict=True):
                row[column] = summarise(rival.quantities[answer.quantity].draws)[key]
            safest = pick((row[column], row["analysis"]) for row in rows)[1]
            text += f" Most conservative for {answer.label}: {safest}."
    return text
