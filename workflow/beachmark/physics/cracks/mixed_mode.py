"""One stress intensity for three modes, by the characteristic plane of Liu and Mahadevan (2005, 2007)."""

from typing import Any

import numpy as np


def equivalent_intensity(mode1: Any, mode2: Any, mode3: Any, shear_ratio: float) -> np.ndarray:
    """Equation 6 of Sankararaman et al. (2010), for modes in phase.

    `shear_ratio`, s, is the shear intensity over the mode I intensity that grow a crack equally fast. The plane and
    the constants A and B are those for which pure mode I gives K_I, and pure shear gives that shear over s.
    """
    shear, s = np.hypot(mode2, mode3), shear_ratio
    cosine, hydrostatic = 1.0, 9 * s**2 * (s**2 - 1)  # cos 2γ, of the plane's angle from the principal one, and A
    if s < 1:
        constant = 1 / s**2 - 3
        cosine, hydrostatic = -constant / (1 + np.sqrt(1 - constant * (5 - 1 / s**2 - 4 * s**2))), 0.0
    angle = np.arctan2(2 * shear, mode1) + np.arccos(cosine)  # twice the plane's angle from the crack's
    normal = mode1 / 2 * (1 + np.cos(angle)) + shear * np.sin(angle)
    tangential = shear * np.cos(angle) - mode1 / 2 * np.sin(angle)
    scale = np.sqrt(1 + cosine**2 * (s**2 - 1))  # B
    return np.sqrt(normal**2 + (tangential / s) ** 2 + hydrostatic * (mode1 / 3 / s) ** 2) / scale
