"""Figures 4, 5, 7 and 8."""

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from beachmark.core.plotting import COLOURS, DATA, Picture, label_log_axis, panels
from beachmark.report.study_fits import StudyFits
from papers.doh import numbers

_LETHARGY = "Lethargy coefficient γ (kJ/mol per MPa)"
_BINS = 400


def _density(
    axes: Axes, draws: np.ndarray, window: tuple[float, float], colour: str, label: str | None, *, log: bool = False
) -> None:
    """The kernel's width follows the quartiles, as a few far draws would inflate the sd."""
    values, ends = (np.log10(draws), np.log10(window)) if log else (draws, window)
    smoothing = {"bw_adjust": np.ptp(np.quantile(values, (0.25, 0.75))) / values.std(), "clip": ends, "gridsize": _BINS}
    sns.kdeplot(draws, log_scale=log, fill=True, alpha=0.15, color=colour, label=label, ax=axes, **smoothing)
    axes.set(xlim=window)
    if log:
        label_log_axis(axes.xaxis)


def figure4(results: StudyFits) -> Picture:
    fit = results["fatigue"]
    figure, (paper, ours) = panels(1, 2, sharey=True)
    for axes, law in ((paper, numbers.printed_fatigue_law(results)), (ours, numbers.law_of(fit))):
        centre = numbers.rupture_lethargy(fit, law)
        window = (centre - 4e-4, centre + 1e-3)
        if axes is paper:
            grid = np.linspace(*window, _BINS)
            axes.plot(grid, numbers.equation20_density(results, grid), label="Posterior")
        else:
            _density(axes, fit.flat("lethargy"), window, COLOURS[0], "Posterior")
        axes.axvline(centre, color=DATA, linestyle="--", label="Tensile-shear test")
        axes.set(xlabel=_LETHARGY, xlim=window)
        axes.ticklabel_format(axis="x", useOffset=False)
        axes.locator_params(axis="x", nbins=4)
        axes.legend(loc="upper right")
    paper.set(title="Equation 20: errors in cycles, printed k", ylabel="Probability density", ylim=(0, None))
    ours.set_title("Stan: errors in log life, true k")
    caption = "Figure 4. HS40R's lethargy coefficient from the four fatigue tests. The gas constant k shifts its axis."
    return Picture("figure4", caption, figure)


def figure5(results: StudyFits) -> Picture:
    figure, (four, one) = panels(1, 2)
    stresses, draws = results["creep"].records["stress"], numbers.separate_lethargies(results).T
    for stress, each, printed, colour in zip(stresses, draws, numbers.CREEP_LETHARGIES, COLOURS, strict=False):
        _density(four, each, (0.07, 0.25), colour, f"{stress:.1f} MPa")
        four.axvline(printed, color=colour, linestyle="--")
    _density(one, results["creep_printed_energy"].flat("lethargy"), (0.1, 0.45), COLOURS[4], "The paper's U0")
    _density(one, results["creep"].flat("lethargy"), (0.1, 0.45), COLOURS[6], "U0 inferred")
    for axes, title in ((four, "One coefficient for each test"), (one, "One coefficient for all four")):
        axes.set(title=title, xlabel=_LETHARGY, ylabel="Probability density", ylim=(0, None))
        axes.legend(loc="upper left")
    caption = (
        "Figure 5. X20CrMoV121's lethargy coefficient at 898 K. Dashed lines are Table 9's values. A single test "
        "cannot show its own scatter, so the left panel takes that from the fit with U0 inferred."
    )
    return Picture("figure5", caption, figure)


def _lives(
    axes: Axes, results: StudyFits, analysis: str, lives: np.ndarray, predicted: np.ndarray, window: tuple[float, float]
) -> None:
    tests = results[analysis].records
    for stress, each, colour in zip(tests["stress"], lives.T, COLOURS, strict=False):
        _density(axes, each, window, colour, f"{stress:.1f} MPa", log=True)
    axes.plot(tests["life"], np.zeros(len(tests)), "k*", markersize=8, clip_on=False, zorder=4, label="Tested")
    axes.vlines(
        predicted, 0, 1, "grey", "dashed", linewidth=0.8, transform=axes.get_xaxis_transform(), label="Closed form"
    )
    axes.set(ylabel="Probability density per decade", ylim=(0, None))


def _with_legend(figure: Figure) -> Figure:
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside right upper")
    return figure


def figure7(results: StudyFits) -> Picture:
    figure, (axes,) = panels(size=(7.5, 3.4))
    _lives(
        axes,
        results,
        "fatigue",
        numbers.predictive_lives(results, "fatigue"),
        numbers.table8_cycles(results),
        (4e4, 5e5),
    )
    axes.set_xlabel("Fatigue life (cycles)")
    caption = "Figure 7. The life of a new HS40R specimen at each stress amplitude. Dashed lines are Table 8's."
    return Picture("figure7", caption, _with_legend(figure))


def figure8(results: StudyFits) -> Picture:
    figure, all_axes = panels(3, 1, size=(7.5, 2.3), sharex=True)
    models = {
        "One coefficient for each test": numbers.separate_predictive_lives(results),
        "One coefficient, U0 inferred": numbers.predictive_lives(results, "creep"),
        "One coefficient, the paper's U0": numbers.predictive_lives(results, "creep_printed_energy"),
    }
    for axes, (title, lives) in zip(all_axes, models.items(), strict=True):
        _lives(axes, results, "creep", lives, numbers.table9_hours(results), (8, 1000))
        axes.set_title(title)
    all_axes[-1].set_xlabel("Creep life (h)")
    caption = "Figure 8. The life of a new X20CrMoV121 specimen at 898 K and each stress. Dashed lines are Table 9's."
    return Picture("figure8", caption, _with_legend(figure))


ITEMS = (figure4, figure5, figure7, figure8)
