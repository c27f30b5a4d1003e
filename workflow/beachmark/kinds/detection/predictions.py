"""a50, a90 and the probability of finding given cracks."""

import numpy as np

from beachmark.core.analysis import Posterior, Quantity
from beachmark.kinds.detection.settings import Settings
from beachmark.physics.detection import Z90, detection_probability


def a90_of(settings: Settings, a50: np.ndarray | float, sigma: np.ndarray | float) -> np.ndarray:
    return np.asarray(settings.unscaled(settings.scaled(a50) + Z90[settings.link] * sigma))


def quantities(posterior: Posterior[Settings]) -> dict[str, Quantity]:
    settings, draws, unit = posterior.settings, posterior.draws, posterior.settings.unit("length")
    a50, a90 = draws["a50"], a90_of(settings, draws["a50"], draws["sigma"])
    found = {
        "a50": Quantity(a50, unit),
        "a90": Quantity(a90, unit),
        "sigma": Quantity(draws["sigma"], unit if settings.length_scale == "linear" else ""),
    }
    if settings.signal:
        found |= {"slope": Quantity(draws["slope"]), "signal_sd": Quantity(draws["slope"] * draws["sigma"])}
    for name, crack in settings.predict.items():
        chance = detection_probability(crack.length, a50, a90, settings.link, settings.length_scale)
        found[f"{name}.probability"] = Quantity(chance)
    return found
