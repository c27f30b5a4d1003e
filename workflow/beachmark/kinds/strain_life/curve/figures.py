"""The figures of a fitted curve."""

from collections.abc import Iterator

import numpy as np

from beachmark.core.analysis import Posterior
from beachmark.core.plotting import (
    COLOURS,
    DATA,
    PRIOR,
    TRUTH,
    Picture,
    axis_label,
    band,
    label_log_axis,
    panels,
    plain,
)
from beachmark.kinds.common.figures import draw_tests
from beachmark.kinds.strain_life.curve.findings import life_scores
from beachmark.kinds.strain_life.curve.population import Population
from beachmark.kinds.strain_life.curve.records import with_stress
from beachmark.kinds.strain_life.curve.settings import CurveSettings

_DRAWS = 400


def figures(posterior: Posterior[CurveSettings]) -> Iterator[Picture]:
    yield _curve(posterior)
    yield _check(posterior)


def _curve(posterior: Posterior[CurveSettings]) -> Picture:
    settings, population = posterior.settings, Population.of(posterior, _DRAWS)
    strain, life, failed = (posterior.records[column].to_numpy() for column in ("strain", "life", "failed"))
    lives = np.geomspace(life.min() / 3, life.max() * 3, 60)
    figure, (axes,) = panels()
    band(axes, lives, population.median_strain(lives), "Half fail")
    band(axes, lives, population.b_strain(lives, 0.1), "10% fail (B10)", COLOURS[3])
    curve, log_reversals = population.curve, np.log(lives * settings.reversals_per_life)
    for part, style, label in ((curve.log_elastic, "-.", "Elastic part"), (curve.log_plastic, ":", "Plastic part")):
        line = np.exp(np.median(part(log_reversals), axis=0)) / settings.amplitude_per_strain
        axes.plot(lives, line, style, color=PRIOR, label=label)
    if posterior.analysis.truth:
        truth = Population(settings, posterior.analysis.truth, population.tested)
        axes.plot(lives, truth.median_strain(lives), "--", color=TRUTH, label="Truth")
    draw_tests(axes, life, strain, failed, ">")
    axes.set(xscale="log", yscale="log", ylim=(strain.min() / 2.5, strain.max() * 2.5))
    axes.set(xlabel=axis_label(settings, "Life", "life"), ylabel=plain(settings.strain_label))
    label_log_axis(axes.yaxis)
    axes.legend(loc="upper right")
    return Picture("curve", "Strain against life: medians and 90% bands.", figure)


def _check(posterior: Posterior[CurveSettings]) -> Picture:
    settings, records, measured = posterior.settings, posterior.records, with_stress(posterior.records)
    figure, all_axes = panels(1, 1 if measured.empty else 2)
    scores = np.median(life_scores(posterior, posterior.analysis.rng("figure")), axis=0)
    all_axes[0].axhspan(-1.645, 1.645, color=PRIOR, alpha=0.12, linewidth=0)
    draw_tests(all_axes[0], records["strain"], scores, records["failed"], "^")
    all_axes[0].set(ylabel="Residual of life (sd)")
    caption = "Predictive check. About nine residuals in ten should lie in the grey band, with no trend."
    if not measured.empty:
        strains = np.linspace(records["strain"].min() * 0.8, records["strain"].max() * 1.1, 50)
        band(all_axes[1], strains, Population.of(posterior, _DRAWS).stress(strains), "From the four constants")
        all_axes[1].plot(measured["strain"], measured["stress"], "o", color=DATA, markersize=3, label="Measured")
        all_axes[1].set(ylabel=f"Stress {settings.measure} ({plain(settings.stress_unit)})")
        caption += " Beside it is the cyclic stress-strain curve, with its 90% band."
    for axes in all_axes:
        axes.set(xlabel=plain(settings.strain_label))
        axes.locator_params(axis="x", nbins=6)
        axes.legend(frameon=True)
    return Picture("check", caption, figure)
