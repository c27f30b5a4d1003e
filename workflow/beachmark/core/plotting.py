"""The look that all figures share."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from beachmark.files import atomic

# Okabe and Ito's palette, which readers with colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
POSTERIOR, DATA, TRUTH, PRIOR = COLOURS[0], COLOURS[1], COLOURS[2], "#808080"

matplotlib.rcParams.update(
    {
        "axes.prop_cycle": cycler(color=COLOURS),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.titlesize": 10,
        "font.size": 9,
        "grid.color": "#e8e8e8",
        "legend.fontsize": 8,
        "legend.framealpha": 0.9,
        "legend.edgecolor": "none",
    }
)


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    figure: Figure
    simulated: bool = False


def panels(
    rows: int = 1, columns: int = 1, *, size: tuple[float, float] | None = None, **shared: Any
) -> tuple[Figure, list[Axes]]:
    """A figure and its axes in reading order. `size` is that of one panel, in inches."""
    width, height = size or ((6.4, 4.0) if rows * columns == 1 else (4.4, 3.4))
    figure = Figure(figsize=(width * columns, height * rows), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **shared).flat)


def plain(text: object) -> str:
    """A user's text for a label, which Matplotlib would otherwise read as maths between dollar signs."""
    return str(text).replace("$", r"\$")


def band(axes: Axes, x: np.ndarray, curves: np.ndarray, label: str, colour: str = POSTERIOR) -> None:
    """The median and the 90% band of `curves`, which has one row for each draw."""
    low, median, high = np.quantile(curves, (0.05, 0.5, 0.95), axis=0, method="inverted_cdf")
    axes.fill_between(x, low, high, color=colour, alpha=0.1 if colour == PRIOR else 0.22, linewidth=0)
    axes.plot(x, median, color=colour, label=label)


def save(picture: Picture, folder: Path) -> None:
    figure = picture.figure
    if picture.simulated:
        title = figure.get_suptitle()
        figure.suptitle(f"{title} (simulated data)" if title else "Simulated data", color="#a33", fontsize=10)
    with atomic(folder / f"{picture.name}.png") as scratch:
        figure.savefig(scratch, format="png", dpi=130)
    # The layout is settled, and working it out again would double the time.
    figure.set_layout_engine("none")
    with atomic(folder / f"{picture.name}.pdf") as scratch:
        figure.savefig(scratch, format="pdf", metadata={"CreationDate": None})


def intervals(axes: Axes, x: np.ndarray, draws: np.ndarray, label: str | None = None, colour: str = POSTERIOR) -> None:
    """At each `x`, the median and the 90% interval of one column of `draws`."""
    low, median, high = np.quantile(draws, (0.05, 0.5, 0.95), axis=0, method="inverted_cdf")
    axes.errorbar(x, median, (median - low, high - median), fmt="o", markersize=3, color=colour, capsize=2, label=label)
