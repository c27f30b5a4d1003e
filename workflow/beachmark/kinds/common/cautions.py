"""Warnings that several kinds give in the same words."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from beachmark.tables.output import show


def outside_tested_range(
    label: str, conditions: Mapping[str, float], tested: np.ndarray | pd.Series, unit: str
) -> Iterator[str]:
    """A warning for the conditions whose `label` (such as stress) lies outside the values tested."""
    low, high = float(np.min(tested)), float(np.max(tested))
    slack = 1e-9 * max(abs(low), abs(high))
    outside = [
        f"`{name}` ({show(value)})" for name, value in conditions.items() if not low - slack <= value <= high + slack
    ]
    if outside:
        span = f"{show(low)} to {show(high)} {unit}".strip()
        yield (
            f"Extrapolation outside the tested {label}, {span}: {', '.join(outside)}. No test supports the model there."
        )
