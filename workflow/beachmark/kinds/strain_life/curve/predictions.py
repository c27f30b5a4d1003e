"""The constants, and the lives and strains under `predict`."""

import numpy as np
import pandas as pd

from beachmark.core.analysis import B_LIVES, Posterior, Quantity
from beachmark.kinds.strain_life.common import Condition
from beachmark.kinds.strain_life.curve.population import Population
from beachmark.kinds.strain_life.curve.settings import CurveSettings


def conditions(settings: CurveSettings, records: pd.DataFrame) -> dict[str, Condition]:
    """With nothing under `predict`, the report leads with the life at the middle strain tested."""
    return settings.predict or {"middle": Condition(strain=records["strain"].quantile(0.5, interpolation="lower"))}


def at_condition(population: Population, name: str, condition: Condition) -> dict[str, np.ndarray]:
    if condition.strain is not None:
        return {f"{name}.{key}": population.b_life(condition.strain, share) for key, share in B_LIVES.items()}
    return {f"{name}.strain_{key}": population.b_strain(condition.life, share) for key, share in B_LIVES.items()}


def quantities(posterior: Posterior[CurveSettings]) -> dict[str, Quantity]:
    settings, population = posterior.settings, Population.of(posterior)
    found = {
        name: Quantity(draws, settings.stress_unit if name == "strength_coefficient" else "")
        for name, draws in population.values.items()
    }
    if "stress_scatter" in posterior.draws:
        found["stress_scatter"] = Quantity(posterior.draws["stress_scatter"][..., 0])
    transition = population.curve.transition_reversals() / settings.reversals_per_life
    found["transition_life"] = Quantity(transition, settings.unit("life"))
    for name, condition in conditions(settings, posterior.records).items():
        unit = settings.strain_unit if condition.strain is None else settings.unit("life")
        found |= {key: Quantity(draws, unit) for key, draws in at_condition(population, name, condition).items()}
    return found
