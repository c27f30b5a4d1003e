"""Posterior predictive checks of the life distribution against the records."""

from dataclasses import dataclass

import numpy as np

from beachmark.core.analysis import Posterior
from beachmark.kinds.life.fleet import record_locations
from beachmark.kinds.life.records import inspection_counts, is_failure, last_seen
from beachmark.kinds.life.settings import Settings
from beachmark.tables.output import show

_DRAWS = 1000
_MOST_CELLS = 20_000_000  # draws × records held at once
_MOST_BINS, _FAILURES_PER_BIN = 8, 5


@dataclass(frozen=True)
class FailureCounts:
    """Failures seen in each inspection or span of age, beside those that the fit would give."""

    labels: list[str]
    observed: np.ndarray  # (draw, cell): it varies by draw where a failure's age is known only to an interval
    replicated: np.ndarray
    p_value: float


def failure_counts(posterior: Posterior[Settings]) -> FailureCounts:
    rng = posterior.analysis.rng("predictive check")
    total = posterior.draws[posterior.settings.life.centre].size
    step = max(1, total // _DRAWS, total * len(posterior.records) // _MOST_CELLS)
    count = _by_inspection if posterior.records["inspection"].all() else _by_age
    labels, observed, expected, variance, replicated = count(posterior, step, rng)

    def chi_square(counts: np.ndarray) -> np.ndarray:
        return np.sum((counts - expected) ** 2 / np.maximum(variance, 1e-12), axis=-1)

    p_value = float(np.mean(chi_square(replicated) >= chi_square(observed)))
    return FailureCounts(labels, np.broadcast_to(observed, replicated.shape), replicated, p_value)


_Counts = tuple[list[str], np.ndarray, np.ndarray, np.ndarray, np.ndarray]


def _by_inspection(posterior: Posterior[Settings], step: int, rng: np.random.Generator) -> _Counts:
    table = inspection_counts(posterior.records)
    table["row"] = np.flatnonzero(~posterior.records["record"].duplicated())
    table = table.sort_values(["age", "inspected", "failed"])
    location, width = record_locations(posterior, table["row"].to_numpy(), step)
    chance = posterior.settings.life.cdf(table["age"].to_numpy(), location, width).reshape(-1, len(table))
    inspected = table["inspected"].to_numpy(int)
    expected = inspected * chance
    labels = [show(age) for age in table["age"]]
    return (
        labels,
        table["failed"].to_numpy(),
        expected,
        expected * (1 - chance),
        rng.binomial(inspected, chance),
    )


def _by_age(posterior: Posterior[Settings], step: int, rng: np.random.Generator) -> _Counts:
    """Failures in spans of age, against the hazard that the parts were exposed to there.

    When a failed part would have left service is unknown, so whole records cannot be replicated. But failures
    less accumulated hazard is a martingale whose variance is that hazard, as a Poisson count's is.
    """
    records, life = posterior.records, posterior.settings.life
    failure, count = is_failure(records), records["count"].to_numpy()
    edges = _age_edges(last_seen(records)[failure], count[failure], last_seen(records).max())
    location, width = record_locations(posterior, slice(None), step)
    start = life.cumulative_hazard(records["after"].to_numpy(), location, width)
    span = life.cumulative_hazard(last_seen(records), location, width) - start
    failed_by, exposure_by = [], []
    for edge in edges:
        hazard = life.cumulative_hazard(edge, location, width)
        inside = np.clip(hazard - start, 0, span)
        # Given an interval, a life's cumulative hazard is exponential, truncated to that interval's span.
        with np.errstate(all="ignore"):
            share = np.where(span > 1e-9, np.expm1(-inside) / np.expm1(-span), last_seen(records) <= edge)
            within = np.where(span > 1e-9, share - inside / np.expm1(span), 0.0)
        failed_by.append((share * failure) @ count)
        exposure_by.append((np.minimum(hazard, start) + within) @ count)
    observed, expected = (
        np.maximum(np.diff(np.stack(each, -1), prepend=0), 0).reshape(-1, len(edges))
        for each in (failed_by, exposure_by)
    )
    return [f"to {show(edge)}" for edge in edges], observed, expected, expected, rng.poisson(expected)


def _age_edges(failure_ages: np.ndarray, count: np.ndarray, oldest: float) -> np.ndarray:
    """Upper ends of spans that share the failures about equally."""
    bins = int(np.clip(count.sum() // _FAILURES_PER_BIN, 2, _MOST_BINS))
    inner = (
        np.quantile(failure_ages, np.arange(1, bins) / bins, weights=count, method="inverted_cdf") if count.size else []
    )
    return np.unique([*inner, oldest])
