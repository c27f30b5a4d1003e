"""The figures of a `creep` analysis."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex

from beachmark.core.analysis import Posterior
from beachmark.core.plotting import COLOURS, DATA, Picture, axis_label, band, panels, plain
from beachmark.kinds.common.temperatures import kelvin
from beachmark.kinds.creep import loads
from beachmark.kinds.creep.predictions import coefficient_draws
from beachmark.kinds.creep.settings import Settings

_DRAWS, _MOST_TEMPERATURES = 1000, 12


def figures(posterior: Posterior[Settings]) -> Iterator[Picture]:
    records = posterior.records
    # Curves of steady life cannot be read against tests whose load varied.
    steady = not (posterior.settings.ramp or loads.any_cycle(records))
    if steady and records["temperature"].nunique() <= _MOST_TEMPERATURES:
        yield _rupture_curves(posterior)
    yield _residuals(posterior)


def _draw_tests(axes: Axes, tests: pd.DataFrame, x: str, y: str, colour: str) -> None:
    ruptures, run_outs = tests[tests["failed"]], tests[~tests["failed"]]
    axes.plot(ruptures[x], ruptures[y], "o", color=colour, markersize=4)
    axes.plot(run_outs[x], run_outs[y], "^", color=colour, markerfacecolor="white")


def _rupture_curves(posterior: Posterior[Settings]) -> Picture:
    settings, records = posterior.settings, posterior.records
    law, coefficients = loads.law_for(settings, records), coefficient_draws(posterior, _DRAWS)
    count = records["temperature"].nunique()
    colours = COLOURS if count <= len(COLOURS) else [*map(to_hex, colormaps["turbo"](np.linspace(0, 1, count)))]
    figure, (axes,) = panels()
    for (temperature, tests), colour in zip(records.groupby("temperature"), colours, strict=False):
        stress = np.linspace(0.9 * tests["stress"].min(), 1.05 * tests["stress"].max(), 60)
        log_lives = law.log_life(coefficients, stress, kelvin(settings, temperature))
        band(axes, stress, np.exp(log_lives), f"{temperature:g} {plain(settings.unit('temperature'))}", colour)
        _draw_tests(axes, tests, "stress", "life", colour)
    axes.set(xlabel=axis_label(settings, "Stress", "stress"), ylabel=axis_label(settings, "Life", "life"), yscale="log")
    figure.legend(loc="outside right upper")
    caption = "Median life at each temperature, with its 90% band. Dots are ruptures, and triangles are run-outs."
    return Picture("curves", caption, figure)


def _residuals(posterior: Posterior[Settings]) -> Picture:
    settings, records = posterior.settings, posterior.records
    log_lives = loads.log_lives_of_tests(settings, records, coefficient_draws(posterior, _DRAWS))
    fitted = np.exp(np.median(log_lives, axis=0))
    tests = records.assign(
        residual=np.log(records["life"] / fitted), stress=records["stress"] + records["stress_amplitude"]
    )
    scatter = 1.645 * np.median(posterior.flat("sigma"))
    figure, all_axes = panels(1, 3, size=(3.2, 3.0), sharey=True)
    names = {"stress": "Peak stress", "temperature": "Temperature", "life": "Fitted median life"}
    for axes, (key, name) in zip(all_axes, names.items(), strict=True):
        axes.axhspan(-scatter, scatter, color=COLOURS[0], alpha=0.15, linewidth=0)
        axes.axhline(0, color=COLOURS[0])
        _draw_tests(axes, tests.assign(life=fitted), key, "residual", DATA)
        axes.set(xlabel=axis_label(settings, name, key), xscale="log" if key == "life" else "linear")
    all_axes[0].set_ylabel("ln(tested life / fitted median)")
    caption = (
        "Nine ruptures in ten should lie in the band, with no trend. Triangles are run-outs, whose life is longer."
    )
    return Picture("residuals", caption, figure)
