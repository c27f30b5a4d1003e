"""Simulated fatigue tests."""

import numpy as np
import pandas as pd

from beachmark.core.analysis import Simulated
from beachmark.errors import StudyError
from beachmark.kinds.stress_life.curves import condition_lives, curve_of
from beachmark.kinds.stress_life.loading import stated_cycles
from beachmark.kinds.stress_life.settings import Settings


def simulate(settings: Settings, rng: np.random.Generator) -> Simulated:
    design = settings.simulate
    assert design is not None
    stress = np.repeat(design.stresses, design.specimens)
    curve_stress = stated_cycles(settings, "simulate.stresses", stress, None, None).curve_stress
    if design.truth.get("fatigue_limit", 0) >= curve_stress.max():
        raise StudyError("simulate.truth.fatigue_limit must be below the highest stress. Lower it.")
    curve = curve_of(settings, design.truth, curve_stress.max())
    life = curve.draw_lives(curve_stress, rng)
    status = np.where(life <= design.run_out, "failed", "run-out")
    table = pd.DataFrame({"stress": stress, "life": np.minimum(life, design.run_out), "status": status})
    # A line's parameters are not those of a curve with a limit, though they share names.
    truth = dict(design.truth) if design.truth.keys() == set(settings.prior_names()) else {}
    for name in settings.predict:
        truth |= {key: float(life) for key, life in condition_lives(settings, curve, name).items() if np.isfinite(life)}
    return Simulated(table, truth)
