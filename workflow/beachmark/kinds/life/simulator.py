"""Simulated fleets."""

import numpy as np
import pandas as pd

from beachmark.core.analysis import B_LIVES, Simulated
from beachmark.kinds.life.fleet import Population
from beachmark.kinds.life.settings import Settings


def simulate(settings: Settings, rng: np.random.Generator) -> Simulated:
    design, life = settings.simulate, settings.life
    assert design is not None
    fleet = Population.of(life, design.truth)
    ages = rng.uniform(min(design.ages), max(design.ages), design.records)
    effects = rng.normal(0, design.truth.get("group_sd", 0.0), design.records)
    lives = life.quantile(rng.random((design.records, design.parts)), fleet.location + effects[:, None], fleet.width)
    noise = np.sqrt(np.log1p(design.age_noise**2))
    error = rng.lognormal(-(noise**2) / 2, noise, design.records)
    failed = lives <= ages[:, None]
    groups = [f"E{number + 1}" for number in range(design.records)]
    if design.form == "inspections":
        table = pd.DataFrame(
            {"group": groups, "age": ages * error, "inspected": design.parts, "failed": failed.sum(axis=1)}
        )
    else:
        seen = (np.minimum(lives, ages[:, None]) * error[:, None]).ravel()
        status = np.where(failed.ravel(), "failed", "survived")
        table = pd.DataFrame({"group": np.repeat(groups, design.parts), "age": seen, "status": status})
        table = table.groupby(["group", "age", "status"], sort=False).size().reset_index(name="count")
    truth = design.truth | {name: float(fleet.b_life(fraction)) for name, fraction in B_LIVES.items()}
    return Simulated(table if settings.grouped else table.drop(columns="group"), truth)
