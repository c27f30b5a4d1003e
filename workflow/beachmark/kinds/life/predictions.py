"""B-lives and further failures."""

import numpy as np

from beachmark.core.analysis import B_LIVES, Posterior, Quantity
from beachmark.kinds.life.fleet import Population, record_locations
from beachmark.kinds.life.records import group_names, is_failure
from beachmark.kinds.life.settings import Condition, Settings

# Records taken at a time, to keep draws × records in memory.
_BATCH = 500


def quantities(posterior: Posterior[Settings]) -> dict[str, Quantity]:
    settings, life, draws = posterior.settings, posterior.settings.life, posterior.draws
    unit = settings.unit("age")
    working_unit = "" if life.logarithmic else unit
    found = {
        life.centre: Quantity(draws[life.centre], f"ln({unit})" if life.name == "lognormal" else unit),
        life.spread: Quantity(draws[life.spread], working_unit),
    }
    fleet = Population.of(life, draws)
    populations, groups = {"": fleet}, {}
    if settings.grouped:
        found["group_sd"] = Quantity(draws["group_sd"], working_unit)
        new_effect = posterior.analysis.rng("new group").normal(0, draws["group_sd"])
        names = group_names(posterior.records)
        groups = {name: fleet.group(draws["group_effect"][..., index]) for index, name in enumerate(names)}
        populations |= {"new_group.": fleet.group(new_effect)} | {f"group.{name}.": groups[name] for name in names}
    for prefix, population in populations.items():
        found |= {prefix + name: Quantity(population.b_life(fraction), unit) for name, fraction in B_LIVES.items()}
    for name, condition in settings.predict.items():
        population = fleet if condition.group is None else groups[condition.group]
        expected, count = _further_failures(posterior, condition, posterior.analysis.rng(f"predict/{name}"))
        found[f"{name}.fraction_failed"] = Quantity(population.cdf(condition.age))
        found[f"{name}.expected_failures"] = Quantity(expected, "parts")
        found[f"{name}.further_failures"] = Quantity(count, "parts")
    return found


def _further_failures(
    posterior: Posterior[Settings], condition: Condition, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """The expected and the actual number of today's survivors that fail by the age, if none is replaced."""
    records, life = posterior.records, posterior.settings.life
    at_risk = ~is_failure(records) & (records["after"] < condition.age).to_numpy()
    if condition.group is not None:
        at_risk &= (records["group"] == condition.group).to_numpy()
    expected, count = np.zeros((2, *posterior.draws[life.centre].shape))
    rows = np.flatnonzero(at_risk)
    rows = rows[np.lexsort((records["count"].to_numpy()[rows], records["after"].to_numpy()[rows]))]
    for start in range(0, len(rows), _BATCH):
        batch = rows[start : start + _BATCH]
        location, width = record_locations(posterior, batch)
        now = life.cumulative_hazard(records["after"].to_numpy()[batch], location, width)
        chance = -np.expm1(now - life.cumulative_hazard(condition.age, location, width))
        survivors = records["count"].to_numpy(int)[batch]
        expected += chance @ survivors
        count += rng.binomial(survivors, chance).sum(axis=-1)
    return expected, count
