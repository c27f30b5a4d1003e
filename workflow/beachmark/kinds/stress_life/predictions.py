"""The rows of summary.csv."""

from beachmark.core.analysis import Posterior, Quantity
from beachmark.kinds.stress_life.curves import CURVES, condition_lives, curve_of, reference_stress
from beachmark.kinds.stress_life.loading import condition_cycles
from beachmark.kinds.stress_life.settings import Settings
from beachmark.physics.stress_life.random_limit import RandomLimit


def quantities(posterior: Posterior[Settings]) -> dict[str, Quantity]:
    settings, draws = posterior.settings, posterior.draws
    life_unit, stress_unit = settings.unit("life"), settings.unit("stress")
    curve = curve_of(settings, draws, reference_stress(posterior))
    unit_of = {"reference_life": life_unit, "fatigue_limit": stress_unit}
    found = {name: Quantity(draws[name], unit_of.get(name, "")) for name in settings.prior_names()}
    found["intercept"] = Quantity(curve.intercept, f"ln({life_unit})")
    if settings.scatter.extreme:
        found["shape"] = Quantity(1 / draws["sigma"])
    if isinstance(curve, RandomLimit):
        found["fatigue_limit_1pct"] = Quantity(curve.limit_quantile(0.01), stress_unit)
    longest = posterior.records["life"].max()
    for key, fraction in CURVES.items():
        found[f"strength_{key}"] = Quantity(curve.strength(fraction, longest), stress_unit)
    for name, condition in settings.predict.items():
        unit = life_unit if condition.stress else "block"
        found |= {key: Quantity(life, unit) for key, life in condition_lives(settings, curve, name).items()}
        if isinstance(curve, RandomLimit):
            peak = condition_cycles(settings, name).curve_stress.max()
            found[f"{name}.fraction_ever_failing"] = Quantity(curve.fraction_ever_failing(peak))
    return found
