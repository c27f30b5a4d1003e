"""Simulated creep-rupture tests."""

import numpy as np

from beachmark.core.analysis import Simulated
from beachmark.kinds.creep import loads
from beachmark.kinds.creep.predictions import predicted_lives
from beachmark.kinds.creep.settings import Settings


def simulate(settings: Settings, rng: np.random.Generator) -> Simulated:
    design = settings.simulate
    assert design is not None
    tests = loads.as_table([load for load in design.loads for _ in range(design.repeats)])
    medians = loads.log_lives_of_tests(settings, tests, loads.coefficients_of(settings, design.truth))
    life, stop = rng.lognormal(medians, design.truth["sigma"]), design.stop_at or np.inf
    table = tests if loads.any_cycle(tests) else tests[["stress", "temperature"]]
    table = table.assign(life=np.minimum(life, stop), status=np.where(life <= stop, "ruptured", "run-out"))
    lives = predicted_lives(settings, loads.law_for(settings, tests), design.truth)
    return Simulated(table, design.truth | {name: float(life) for name, life in lives.items()})
