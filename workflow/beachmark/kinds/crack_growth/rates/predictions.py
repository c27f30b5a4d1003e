"""The Paris constants at each stress ratio, and the rates asked for under `predict`."""

import numpy as np

from beachmark.core.analysis import Posterior, Quantity
from beachmark.kinds.crack_growth.rates.population import Population, populations
from beachmark.kinds.crack_growth.rates.records import intensity_unit, prefix, ratio_of
from beachmark.kinds.crack_growth.rates.settings import RateCondition, RateSettings
from beachmark.tables.output import show

_Rows = dict[str, tuple[np.ndarray, str]]


def quantities(posterior: Posterior[RateSettings]) -> dict[str, Quantity]:
    settings, by_ratio = posterior.settings, populations(posterior)
    found: _Rows = {}
    for ratio, population in by_ratio.items():
        rows = _constants(settings, population, posterior.analysis.rng(f"new crack/{ratio:g}"))
        found |= {prefix(ratio, len(by_ratio)) + name: row for name, row in rows.items()}
    for name, condition in settings.predict.items():
        population = by_ratio[ratio_of(condition, posterior.records)]
        rates = _log10_rates(population, condition, posterior.analysis.rng(f"predict/{name}"))
        found |= {f"{name}.{key}": (10**values, settings.unit("rate")) for key, values in rates.items()}
    shape = posterior.draws["m"].shape[:2]
    return {name: Quantity(values.reshape(shape), unit) for name, (values, unit) in found.items()}


def middle_range(settings: RateSettings, population: Population) -> str:
    return f"{show(10**population.middle)} {intensity_unit(settings)}"


def _constants(settings: RateSettings, population: Population, rng: np.random.Generator) -> _Rows:
    rate = settings.unit("rate")
    c_unit, at_middle = f"log10({rate}) at 1 {intensity_unit(settings)}", f"at {middle_range(settings, population)}"
    new_crack = population.new_crack(rng)
    c_row, m_row = population.basis(1.0) @ population.root, population.root[:, 1]
    c_sd, m_sd = np.linalg.norm(c_row, axis=-1), np.linalg.norm(m_row, axis=-1)
    correlation = {"log10_c_m_correlation": (np.sum(c_row * m_row, axis=-1) / (c_sd * m_sd), "")}
    return {
        "log10_c": (population.log10_rate(population.mean, 1.0), c_unit),
        "m": (population.mean[:, 1], ""),
        "log10_c_sd": (c_sd, ""),
        "m_sd": (m_sd, ""),
        **(correlation if settings.correlated else {}),
        "error_sd": (population.error_sd, ""),
        "log10_rate": (population.mean[:, 0], f"log10({rate}) {at_middle}"),
        "log10_rate_sd": (population.log10_rate_sd(10**population.middle), ""),
        "new_crack.log10_c": (population.log10_rate(new_crack, 1.0), c_unit),
        "new_crack.m": (new_crack[:, 1], ""),
        "new_crack.rate": (10 ** new_crack[:, 0], f"{rate} {at_middle}"),
    }


def _log10_rates(population: Population, condition: RateCondition, rng: np.random.Generator) -> dict[str, np.ndarray]:
    line = population.new_crack(rng) if condition.part is None else population.tested_crack(condition.part, rng)
    on_line = population.log10_rate(line, condition.stress_intensity_range)
    rates = {"rate": on_line, "measured_rate": rng.normal(on_line, population.error_sd)}
    if condition.part is None:
        rates["median_rate"] = population.log10_rate(population.mean, condition.stress_intensity_range)
    return rates
