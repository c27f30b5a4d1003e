"""The figures of a detection curve."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from beachmark.core.analysis import Posterior
from beachmark.core.plotting import DATA, POSTERIOR, TRUTH, Picture, axis_label, band, panels
from beachmark.kinds.detection.settings import Settings, Signal
from beachmark.physics.detection import detection_probability


def figures(posterior: Posterior[Settings]) -> Iterator[Picture]:
    yield _curve(posterior)
    if posterior.settings.signal:
        yield _signals(posterior, posterior.settings.signal)


def _length_axis(axes: Axes, posterior: Posterior[Settings]) -> np.ndarray:
    """Labels the axis, and returns lengths that span it."""
    settings, lengths = posterior.settings, posterior.records["length"]
    axes.set(xlabel=axis_label(settings, "Crack length", "length"), xscale=settings.length_scale)
    if settings.length_scale == "log":
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_locator(LogLocator(subs=(2, 3, 5)))
        axes.xaxis.set_minor_formatter("{x:g}")
    longest = max(lengths.max(), np.quantile(posterior.flat("a90"), 0.95))
    return settings.unscaled(np.linspace(settings.scaled(lengths.min()), settings.scaled(longest), 200))


def _curve(posterior: Posterior[Settings]) -> Picture:
    settings, records = posterior.settings, posterior.records
    figure, (axes,) = panels()
    lengths = _length_axis(axes, posterior)
    a50, a90 = (posterior.flat(name)[:, None] for name in ("a50", "a90"))
    band(axes, lengths, detection_probability(lengths, a50, a90, settings.link, settings.length_scale), "Fitted curve")
    axes.plot(records["length"], records["detected"].astype(float), "|", color=DATA, label="Found (1) or missed (0)")
    bound = np.quantile(a90, 0.95)
    axes.plot(bound, 0.9, "D", color=TRUTH, label="a90/95")
    axes.set(ylabel="Probability of detection")
    axes.legend(loc="center right")
    return Picture("curve", "The probability of detection, with its 90% band.", figure)


def _signals(posterior: Posterior[Settings], signal: Signal) -> Picture:
    settings, rng = posterior.settings, posterior.analysis.rng("figure")
    figure, (axes,) = panels()
    lengths = _length_axis(axes, posterior)
    a50, sigma, slope = (posterior.flat(name)[:, None] for name in ("a50", "sigma", "slope"))
    response = settings.scaled(lengths) - settings.scaled(a50) + sigma * rng.standard_normal(sigma.shape)
    level = signal.scaled(signal.threshold) + slope * response
    band(axes, lengths, np.exp(level) if signal.scale == "log" else level, "A new crack's signal", POSTERIOR)
    axes.plot(posterior.records["length"], posterior.records["signal"], ".", color=DATA, label="Records")
    for key, style in (("threshold", "-"), ("floor", ":"), ("saturation", "--")):
        if (value := getattr(signal, key)) is not None:
            axes.axhline(value, color="black", linestyle=style, linewidth=0.8, label=key.capitalize())
    axes.set(ylabel="Signal", yscale=signal.scale)
    axes.legend(loc="upper left")
    return Picture("signals", "Signal against length, with the band that should hold 90% of signals.", figure)
