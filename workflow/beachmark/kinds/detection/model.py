"""Priors and Stan data for a detection curve."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from beachmark.core.analysis import Analysis, Model
from beachmark.core.priors import default_prior
from beachmark.engines.interface import Draws
from beachmark.kinds.detection.settings import Settings


@dataclass(frozen=True)
class Responses:
    x: np.ndarray  # the scaled length
    level: np.ndarray  # the scaled signal less the threshold; zero for a hit or a miss
    side: np.ndarray  # 1 where the response is known only to be below `level`, -1 above it, and 0 where it is exact


def responses(analysis: Analysis[Settings]) -> Responses:
    records, signal = analysis.records, analysis.settings.signal
    x = analysis.settings.scaled(records["length"].to_numpy(float))
    if signal is None:
        return Responses(x, np.zeros(len(x)), np.where(records["detected"], -1.0, 1.0))
    values, (floor, saturation) = records["signal"].to_numpy(float), signal.limits
    side = (values <= floor).astype(float) - (values >= saturation)
    return Responses(x, signal.scaled(values) - signal.scaled(signal.threshold), side)


def standardised(settings: Settings, seen: Responses, draws: Draws) -> np.ndarray:
    """Each level as a standard error, by draw and crack. `draws` have chains joined."""
    a50, sigma, slope = (draws[name][:, None] for name in ("a50", "sigma", "slope"))
    return (seen.level / slope - seen.x + settings.scaled(a50)) / sigma


def model(analysis: Analysis[Settings]) -> Model:
    settings, seen = analysis.settings, responses(analysis)
    spread, exact = float(seen.x.std()), seen.side == 0
    typical_slope = float(seen.level.std()) / spread or 1.0
    # The length that would split the cracks as the inspection did.
    start = float(np.quantile(analysis.records["length"], 1 - analysis.records["detected"].mean()))
    # Hits and misses that do not overlap must not imply a step, which would be unsafe and hard to sample.
    width: Any = ("lognormal", np.log(spread / 3), 1.5) if settings.signal else ("inv_gamma", 2, spread / 4)
    chosen = {
        "a50": (default_prior("lognormal", np.log(analysis.records["length"].median()), 2), start, 0.1),
        "sigma": (default_prior(*width), spread / 3, 0.3),
        "slope": (default_prior("lognormal", np.log(typical_slope), 1.5), typical_slope, 0.2),
    }
    priors = {name: settings.prior(name, default, lower=0) for name, (default, *_) in chosen.items()}
    data = {f"{name}_prior": priors[name].for_stan(*placing, log=True) for name, (_, *placing) in chosen.items()}
    switches = {
        "log_length": settings.length_scale == "log",
        "logit_link": settings.link == "logit",
        "signals": settings.signal is not None,
    }
    observed = {
        "exact": int(exact.sum()),
        "exact_x": seen.x[exact],
        "exact_signal": seen.level[exact],
        "bounded": int((~exact).sum()),
        "bounded_x": seen.x[~exact],
        "bound": seen.level[~exact],
        "side": seen.side[~exact],
    }
    reported = {name: priors[name] for name in settings.prior_names()}
    return Model("detection", data | observed | {key: int(on) for key, on in switches.items()}, reported)
