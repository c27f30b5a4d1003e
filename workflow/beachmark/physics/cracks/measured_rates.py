"""Growth rates from one crack's record, by the two methods of ASTM E647, Appendix X1."""

import numpy as np


def secant_rates(cycles: np.ndarray, lengths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean length and the rate between each pair of successive readings."""
    apart = np.diff(cycles) > 0
    return ((lengths[1:] + lengths[:-1]) / 2)[apart], np.diff(lengths)[apart] / np.diff(cycles)[apart]


def polynomial_rates(cycles: np.ndarray, lengths: np.ndarray, points: int = 7) -> tuple[np.ndarray, np.ndarray]:
    """The fitted length and rate at the middle of each run of `points` readings, from a parabola through them."""
    if len(cycles) < points:
        return np.empty(0), np.empty(0)
    times, values = (np.lib.stride_tricks.sliding_window_view(each, points) for each in (cycles, lengths))
    usable = np.sum(np.diff(times) > 0, axis=1) >= 2
    times, values = times[usable], values[usable]
    span = np.ptp(times, axis=1, keepdims=True)
    powers = ((times - times[:, points // 2, None]) / span)[..., None] ** np.arange(3)
    coefficients = (np.linalg.pinv(powers) @ values[..., None])[..., 0]
    return coefficients[:, 0], coefficients[:, 1] / span[:, 0]
