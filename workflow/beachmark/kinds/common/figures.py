"""Marks that several kinds' figures share."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from beachmark.core.plotting import DATA


def draw_tests(axes: Axes, x: Any, y: Any, failed: Any, run_out_marker: str) -> None:
    """Failures as dots, and run-outs as open markers that point towards their true place."""
    x, y, failed = np.asarray(x), np.asarray(y), np.asarray(failed, dtype=bool)
    if failed.any():
        axes.plot(x[failed], y[failed], "o", color="black", markersize=3, label="Failed")
    if not failed.all():
        axes.plot(x[~failed], y[~failed], run_out_marker, color=DATA, fillstyle="none", markersize=6, label="Ran out")
