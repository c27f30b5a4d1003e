"""Simulated inspections of cracks grown by the cycle loop, not by its emulator."""

import numpy as np
import pandas as pd

from beachmark.core.analysis import Simulated
from beachmark.errors import StudyError
from beachmark.kinds.prognosis.chain import Parameters, chain_of, streams
from beachmark.kinds.prognosis.inspection import chance_found
from beachmark.kinds.prognosis.settings import Settings


def simulate(settings: Settings, rng: np.random.Generator) -> Simulated:
    design, gauge = settings.simulate, settings.measurement
    assert design is not None
    if settings.awaits_lenders:
        raise StudyError("simulate needs a stated detection curve. Give `detection: {a50: ..., a90: ...}`.")
    truth, ages = design.truth.model_dump(), np.array(design.cycles)
    fleet = Parameters(**{name: np.full(design.parts, value) for name, value in truth.items()})
    when = np.arange(design.parts) % len(ages)
    paths = chain_of(settings).grow_parts(fleet, ages, streams(int(rng.integers(2**31)))).lengths
    lengths = paths[np.arange(design.parts), when]
    found, readings = rng.random(design.parts) < chance_found(settings, lengths), np.full(design.parts, np.nan)
    if gauge:
        readings = gauge.intercept + gauge.slope * lengths + gauge.sd * rng.standard_normal(design.parts)
        found = found if settings.detection else readings > gauge.floor
    measured = found & (readings > 0) & (rng.random(design.parts) < design.measured)
    # A failed part is always recorded as such.
    readings, measured = np.minimum(readings, settings.critical), measured | np.isinf(lengths)
    readings[np.isinf(lengths)] = settings.critical
    table = {
        "cycles": ages[when],
        "found": np.where(found, "yes", "no"),
        "length": np.where(measured, readings, np.nan),
    }
    return Simulated(pd.DataFrame({"part": np.arange(1, design.parts + 1)} | table), truth)
