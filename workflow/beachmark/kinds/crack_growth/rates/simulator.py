"""Simulated growth rates."""

import numpy as np
import pandas as pd

from beachmark.core.analysis import Simulated
from beachmark.kinds.crack_growth.rates.records import nominal, prefix
from beachmark.kinds.crack_growth.rates.settings import RateSettings, SimulatedRatio


def simulate(settings: RateSettings, rng: np.random.Generator) -> Simulated:
    assert settings.simulate is not None
    designs = settings.simulate.ratios
    cracks = [crack for design in designs for crack in _cracks(design, rng)]
    table = pd.concat([crack.assign(part=str(number)) for number, crack in enumerate(cracks, start=1)])
    truth: dict[str, float] = {}
    for design in designs:
        start = prefix(float(nominal(design.stress_ratio)), len(designs))
        truth |= {start + name: value for name, value in design.truth.model_dump(exclude={"correlation"}).items()}
        for name, condition in settings.predict.items():
            if condition.part is None and condition.stress_ratio in (None, design.stress_ratio):
                truth[f"{name}.median_rate"] = (
                    10**design.truth.log10_c * condition.stress_intensity_range**design.truth.m
                )
    return Simulated(table[list(settings.ROLES)], truth)


def _cracks(design: SimulatedRatio, rng: np.random.Generator) -> list[pd.DataFrame]:
    truth, cracks = design.truth, []
    low, high = np.log10(sorted(design.stress_intensity_range))
    for count in design.observations:
        first, second = rng.standard_normal(2)
        log10_c = truth.log10_c + truth.log10_c_sd * first
        m = truth.m + truth.m_sd * (truth.correlation * first + np.sqrt(1 - truth.correlation**2) * second)
        x = np.sort(rng.uniform(low, high, count))
        rate = 10 ** rng.normal(log10_c + m * x, truth.error_sd)
        cracks.append(
            pd.DataFrame({"stress_ratio": design.stress_ratio, "stress_intensity_range": 10**x, "rate": rate})
        )
    return cracks
