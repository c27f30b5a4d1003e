"""The figures of a `life` analysis."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from beachmark.core.analysis import B_LIVES, Posterior
from beachmark.core.plotting import DATA, POSTERIOR, PRIOR, TRUTH, Picture, axis_label, band, intervals, panels, plain
from beachmark.kinds.life.checks import failure_counts
from beachmark.kinds.life.findings import draws_by_stage
from beachmark.kinds.life.fleet import Population, cdf_curves, prior_draws
from beachmark.kinds.life.records import group_names, inspection_counts, is_failure, last_seen
from beachmark.kinds.life.settings import Settings

_MOST_LABELS = 30


def figures(posterior: Posterior[Settings]) -> Iterator[Picture]:
    yield _cdf(posterior)
    yield _check(posterior)
    if posterior.settings.update == "record_by_record":
        yield _updating(posterior)
    if posterior.settings.grouped:
        yield _groups(posterior)


def _cdf(posterior: Posterior[Settings]) -> Picture:
    life, records = posterior.settings.life, posterior.records
    oldest = last_seen(records).max()
    end = float(np.clip(np.median(posterior.flat("b10")), oldest, 10 * oldest)) * 1.15
    ages = np.linspace(end / 500, end, 120)
    curves = cdf_curves(life, posterior.draws, ages)
    figure, (axes,) = panels()
    band(axes, ages, cdf_curves(life, prior_draws(posterior.analysis), ages), "Prior", PRIOR)
    band(axes, ages, curves, "Posterior")
    if posterior.analysis.truth:
        axes.plot(ages, Population.of(life, posterior.analysis.truth).cdf(ages), "--", color=TRUTH, label="Truth")
    highest = max(_draw_records(axes, records), np.quantile(curves[:, -1], 0.95), 0.1)
    axes.axhline(0.1, color="black", linewidth=0.7, linestyle=":", label="10% failed (B10)")
    axes.set(
        xlabel=axis_label(posterior.settings, "Age", "age"),
        ylabel="Fraction failed",
        xlim=(0, end),
        ylim=(0, min(1.0, highest * 1.15)),
    )
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend(loc="upper left")
    return Picture("cdf", "Fraction failed against age: medians and 90% bands, before and after the data.", figure)


def _draw_records(axes: Axes, records: pd.DataFrame) -> float:
    """Draws the fraction failed that the records show with no model, and returns its greatest value."""
    if records["inspection"].all():
        table = inspection_counts(records)
        fraction = (table["failed"] / table["inspected"]).to_numpy()
        axes.plot(table["age"], fraction, "o", color=DATA, markersize=4, clip_on=False, label="Found at inspection")
    else:
        ages, fraction = turnbull(records)
        axes.plot(ages, fraction, "o", color=DATA, markersize=3, clip_on=False, label="Records (Turnbull estimate)")
    return float(fraction.max(initial=0))


def turnbull(records: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """The nonparametric CDF at each age by which a part failed. With no intervals it is Kaplan and Meier's."""
    ages = np.unique(records["by"][is_failure(records)])
    after, by, count = (records[column].to_numpy() for column in ("after", "by", "count"))
    # Each record's life is one of the support points first to last; the point past the end is "later".
    last = np.searchsorted(ages, by)
    first = np.where(after == by, last, np.searchsorted(ages, after, side="right"))
    mass = np.full(len(ages) + 1, 1 / (len(ages) + 1))
    for _ in range(5000):
        cumulative = np.concatenate([[0], np.cumsum(mass)])
        weight = count / (cumulative[last + 1] - cumulative[first]) / count.sum()
        change = np.cumsum(np.bincount(first, weight, len(mass) + 1) - np.bincount(last + 1, weight, len(mass) + 1))[
            :-1
        ]
        mass, step = mass * change, np.abs(mass * (change - 1)).max()
        if step < 1e-8:
            break
    return ages, np.cumsum(mass)[:-1]


def _check(posterior: Posterior[Settings]) -> Picture:
    counts = failure_counts(posterior)
    figure, (axes,) = panels()
    positions = np.arange(len(counts.labels))
    intervals(axes, positions, counts.replicated, "Simulated from the fit (90%)")
    axes.plot(positions, counts.observed.mean(axis=0), "D", color=DATA, markersize=4, label="Recorded")
    step = -(-len(positions) // _MOST_LABELS)
    axes.set_xticks(positions[::step], counts.labels[::step], rotation=45, horizontalalignment="right")
    axes.set(xlabel=axis_label(posterior.settings, "Age", "age"), ylabel="Failures", xlim=(-0.7, len(positions) - 0.3))
    axes.legend()
    return Picture("check", "Predictive check. About one recorded count in ten should lie outside its bar.", figure)


def _updating(posterior: Posterior[Settings]) -> Picture:
    by_stage = draws_by_stage(posterior)
    figure, pair = panels(1, 2)
    for axes, name in zip(pair, ("b1", "b10"), strict=True):
        for stage, draws in by_stage.items():
            lives = Population.of(posterior.settings.life, draws).b_life(B_LIVES[name])
            intervals(axes, np.array([stage]), lives.reshape(-1, 1))
        axes.set(
            xlabel="Records used",
            ylabel=axis_label(posterior.settings, name.upper(), "age"),
            xticks=list(by_stage)[:: len(by_stage) // 15 + 1],
        )
    return Picture("updating", "B1 and B10 as each record is added: medians and 90% intervals.", figure)


def _groups(posterior: Posterior[Settings]) -> Picture:
    names = sorted(group_names(posterior.records), key=lambda name: np.median(posterior.flat(f"group.{name}.b10")))
    names = names[:_MOST_LABELS]
    figure, (axes,) = panels()
    lives = np.stack([posterior.flat(f"group.{name}.b10") for name in names], axis=-1)
    intervals(axes, np.arange(len(names)), lives, "Known group", POSTERIOR)
    intervals(axes, np.array([len(names)]), posterior.flat("new_group.b10")[:, None], "New group", DATA)
    axes.set_xticks(range(len(names) + 1), [*map(plain, names), "new"], rotation=45, horizontalalignment="right")
    axes.set(xlabel="Group", ylabel=axis_label(posterior.settings, "B10", "age"))
    axes.legend()
    return Picture(
        "groups",
        f"B10 of the {len(names)} shortest-lived groups and of a new one: medians and 90% intervals.",
        figure,
    )
