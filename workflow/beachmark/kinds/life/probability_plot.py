"""The probability plot: the records and the fit, on the paper that makes the distribution a straight line."""

import numpy as np
from matplotlib.axes import Axes

from beachmark.core.analysis import B_LIVES, Posterior
from beachmark.core.draws import summarise
from beachmark.core.plotting import DATA, PRIOR, TRUTH, Picture, axis_label, band, framed_panel, label_decades
from beachmark.kinds.life.fleet import Fleet, cdf_curves, prior_draws
from beachmark.kinds.life.nonparametric import turnbull
from beachmark.kinds.life.population import Life
from beachmark.kinds.life.records import entry_ages, is_failure, last_seen
from beachmark.kinds.life.series import Series
from beachmark.kinds.life.settings import Settings
from beachmark.physics.life_distributions import LifeDistribution

_TICKS = np.array([1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 0.9, 0.99, 0.999])
_MARKED = ("b1", "b10")
_MOST_POINTS = 400


def age_range(posterior: Posterior[Settings], series: list[Series]) -> tuple[float, float]:
    """The failures, the oldest age and the marked B-lives, within reason."""
    records = posterior.records
    seen = np.append(records["by"][is_failure(records)], last_seen(records).max())
    lives = [each.life.b_life(B_LIVES[name]) for each in series if each.marked for name in _MARKED]
    marks = np.quantile(lives, (0.05, 0.5), axis=-1, method="inverted_cdf")
    most = 1e4 if posterior.settings.factors else 30
    low, high = np.clip(marks.min(), seen.min() / 30, seen.min()), np.clip(marks.max(), seen.max(), seen.max() * most)
    margin = max((high / low) ** 0.12, 1.1)
    return float(low / margin), float(high * margin)


def probability_plot(posterior: Posterior[Settings], series: list[Series]) -> Picture:
    family, (low, high) = posterior.settings.life, age_range(posterior, series)
    ages = np.geomspace(low, high, 80) if family.logarithmic else np.linspace(low, high, 80)
    figure, axes = framed_panel()
    shown = [0.005, 0.25]
    for each in series:
        band(axes, ages, _on_paper(family, each.life.columns.cdf(ages)), each.label, each.colour)
        seen, fraction = _positions(each)
        colour, label = (DATA, "Records") if len(series) == 1 and seen.size else (each.colour, None)
        axes.plot(seen, _on_paper(family, fraction), "o", markersize=3.5, color=colour, label=label)
        shown += [0.7 * fraction.min(initial=1), 1 - 0.7 * (1 - fraction.max(initial=0))]
        if each.marked:
            _mark_b_lives(axes, family, Fleet.of(posterior).at(each.marked), each.colour)
    if len(series) == 1 and not posterior.settings.factors:
        _draw_prior_and_truth(axes, posterior, ages)
    for name in _MARKED:
        height = float(_on_paper(family, B_LIVES[name]))
        axes.axhline(height, color="black", linewidth=0.7, linestyle=":")
        axes.text(1.01, height, name.upper(), transform=axes.get_yaxis_transform(), verticalalignment="center")
    axes.set_yticks(_on_paper(family, _TICKS), [f"{100 * tick:.10g}%" for tick in _TICKS])
    axes.set(xscale="log" if family.logarithmic else "linear", xlim=(low, high))
    axes.set(ylim=_on_paper(family, np.array([min(shown), max(shown)])), ylabel="Fraction failed")
    axes.set_xlabel(axis_label(posterior.settings, "Age", "age"))
    if family.logarithmic:
        label_decades(axes.xaxis)
    axes.legend(loc="upper left")
    paper = family.name.replace("weibull", "Weibull")
    caption = (
        f"Probability plot, on {paper} paper: medians and 90% bands, with the 90% intervals of B1 and B10 as bars."
    )
    if any(each.marked and each.marked.group for each in series):
        caption += " The bars are each group's own, and not the whole fleet's."
    caption += " At most six of the levels tested are drawn." * bool(posterior.settings.factors)
    return Picture("cdf", f"{caption} Points are the records' own estimates, which allow for survivors.", figure)


def _draw_prior_and_truth(axes: Axes, posterior: Posterior[Settings], ages: np.ndarray) -> None:
    """The prior is drawn where the study states its centre. A default would fill the paper."""
    settings, analysis, family = posterior.settings, posterior.analysis, posterior.settings.life
    if family.centre in settings.priors and not (settings.threshold or settings.uses("mode")):
        band(axes, ages, _on_paper(family, cdf_curves(family, prior_draws(analysis), ages, 400)), "Prior", PRIOR)
    if family.centre in analysis.truth:
        true = Fleet.true(settings, posterior.records, analysis.truth).at().cdf(ages)
        axes.plot(ages, _on_paper(family, true), "--", color=TRUTH, label="Truth")


def _on_paper(family: LifeDistribution, fraction: np.ndarray | float) -> np.ndarray:
    return family.standard_quantile(np.clip(fraction, 1e-15, 1 - 1e-15))


def _positions(series: Series) -> tuple[np.ndarray, np.ndarray]:
    """A failure of known age is plotted half way up its step (Meeker and Escobar 1998, Section 6.4)."""
    records = series.records
    if not is_failure(records).any():
        return np.array([]), np.array([])
    ages, fraction = turnbull(records)
    steps = np.diff(fraction, prepend=0)
    fraction = fraction - steps / 2 * np.isin(ages, records["after"][records["after"] == records["by"]])
    # Records that all began late say nothing of the failures before, so those are the fit's.
    fraction = 1 - (1 - fraction) * (1 - np.median(series.life.cdf(entry_ages(records).min())))
    kept = np.flatnonzero((steps > 1e-7) & (fraction < 1 - 1e-7))
    if len(kept) > _MOST_POINTS:
        kept = kept[
            np.unique(
                [np.linspace(0, len(kept) - 1, _MOST_POINTS // 2), np.geomspace(1, len(kept), _MOST_POINTS // 2) - 1]
            ).astype(int)
        ]
    return ages[kept], fraction[kept]


def _mark_b_lives(axes: Axes, family: LifeDistribution, life: Life, colour: str) -> None:
    """`life` has every draw, unlike the bands, so that the bars end at the summary's bounds."""
    for name in _MARKED:
        summary = summarise(life.b_life(B_LIVES[name]))
        ends = np.minimum([summary["q05"], summary["q95"]], 1e100)
        axes.plot(ends, [_on_paper(family, B_LIVES[name])] * 2, "|-", color=colour, linewidth=1.8, markersize=8)
