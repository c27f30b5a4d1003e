"""Simulated cracks."""

import numpy as np
import pandas as pd

from beachmark.core.analysis import Simulated
from beachmark.errors import StudyError
from beachmark.kinds.initial_flaw.curve import growth_curve
from beachmark.kinds.initial_flaw.fleet import Fleet
from beachmark.kinds.initial_flaw.predictions import STANDARD_QUANTITIES, fleet_quantities
from beachmark.kinds.initial_flaw.settings import Settings


def simulate(settings: Settings, rng: np.random.Generator) -> Simulated:
    design, curve = settings.simulate, growth_curve(settings)
    assert design is not None
    fleet = Fleet.of(design.truth.model_dump())
    flaws, rates = fleet.draw(rng, design.cracks)
    chosen = np.exp(rng.uniform(np.log(min(design.between)), np.log(max(design.between)), design.cracks))
    if settings.measured == "length":
        ages, lengths = chosen, curve.length_after(flaws, chosen * rates)
    else:
        ages, lengths = curve.age_between(flaws, chosen) / rates, chosen
    if (lengths >= curve.longest).any() or (ages <= 0).any():
        raise StudyError("simulate.between: a crack is past the growth curve's end, or short of its flaw. Narrow it.")
    names = [f"crack{number + 1}" for number in range(design.cracks)]
    table = pd.DataFrame({"part": names, "age": ages, "length": lengths, "found": "yes"})
    for name, inspection in design.inspections.items():
        table.loc[len(table)] = [name, inspection.age, np.nan, "yes" if inspection.found else "no"]
    truth = {name: float(quantity.draws) for name, quantity in fleet_quantities(settings, curve, fleet).items()}
    return Simulated(table, truth | {f"back_extrapolated.{name}": truth[name] for name in STANDARD_QUANTITIES})
