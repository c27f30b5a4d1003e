"""A simulated trial of an inspection."""

import numpy as np
import pandas as pd

from beachmark.core.analysis import Simulated
from beachmark.kinds.detection.predictions import a90_of
from beachmark.kinds.detection.settings import Settings


def simulate(settings: Settings, rng: np.random.Generator) -> Simulated:
    assert settings.simulate is not None
    design, truth, signal = settings.simulate, settings.simulate.truth, settings.signal
    x = np.linspace(settings.scaled(min(design.lengths)), settings.scaled(max(design.lengths)), design.cracks)
    errors = rng.logistic(size=len(x)) if settings.link == "logit" else rng.standard_normal(len(x))
    response = x - settings.scaled(truth.a50) + truth.sigma * errors
    table = pd.DataFrame({"length": settings.unscaled(x)})
    if signal:
        level = signal.scaled(signal.threshold) + truth.slope * response
        table["signal"] = np.clip(np.exp(level) if signal.scale == "log" else level, *signal.limits)
    else:
        table["detected"] = np.where(response > 0, "hit", "miss")
    known = truth.model_dump(include=set(settings.prior_names()))
    return Simulated(table, known | {"a90": float(a90_of(settings, truth.a50, truth.sigma))})
