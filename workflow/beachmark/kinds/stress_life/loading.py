"""From the stresses that a user gives, in tests and in conditions, to the stress that the curve is drawn in."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from beachmark.errors import StudyError
from beachmark.kinds.stress_life.settings import Settings
from beachmark.physics.stress_life import mean_stress as rules
from beachmark.physics.stress_life.spectrum import count_repeating
from beachmark.tables import units

# Means that differ by less than this fraction of the amplitude are one setting of the test machine.
SAME_MEAN = 0.05
ADD_CORRECTION = (
    "Add a correction, as in `mean_stress_correction: {method: goodman, ultimate_strength: 900 MPa}`, "
    "or `{method: none}` if amplitude alone matters."
)


@dataclass(frozen=True)
class Cycles:
    """Kinds of cycle. The amplitude and the mean are NaN where the study leaves them open."""

    curve_stress: np.ndarray
    stress_amplitude: np.ndarray
    mean_stress: np.ndarray
    count: np.ndarray


def stated_cycles(settings: Settings, where: str, stress: Any, mean_stress: Any, stress_ratio: Any) -> Cycles:
    """One cycle of each `stress`, in the study's measure. With no mean and no ratio, the study's ratio applies."""
    stress = np.atleast_1d(np.asarray(stress, dtype=float))
    if mean_stress is not None:
        mean = np.zeros_like(stress) + mean_stress
        amplitude = rules.amplitude_at_mean(stress, settings.stress_measure, mean)
    else:
        ratio = np.asarray(settings.stress_ratio if stress_ratio is None else stress_ratio, dtype=float)
        _refuse(np.atleast_1d(ratio == 1), where, "a stress ratio of 1 is a steady load, not a cycle. Correct it.")
        amplitude = rules.amplitude_at_ratio(stress, settings.stress_measure, ratio)
        mean = rules.mean_at_ratio(amplitude, ratio)
    _refuse(amplitude <= 0, where, "the maximum stress is not above the mean. Check the mean stress or the ratio.")
    curve_stress = _equivalent(settings, where, amplitude, mean) if settings.mean_stress_correction else stress
    return Cycles(curve_stress, amplitude, mean, np.ones_like(stress))


def condition_cycles(settings: Settings, name: str) -> Cycles:
    """The damaging cycles in one block of a condition; for a constant amplitude, one cycle."""
    condition, where = settings.predict[name], f"predict.{name}"
    if condition.history:
        if not settings.mean_stress_correction:
            raise StudyError(f"{where}: a history's cycles each have their own mean stress. {ADD_CORRECTION}")
        history = np.array(condition.history.values["stress"])
        amplitude, mean, count = count_repeating(history) if history.size else (history,) * 3
        stress = _equivalent(settings, where, amplitude, mean)
    else:
        table = condition.spectrum.values if condition.spectrum else {"stress": [condition.stress], "cycles": [1]}
        count = np.array(table["cycles"], dtype=float)
        _refuse(np.array(table["stress"]) <= 0, where, "the stress must be above 0.")
        _refuse(count < 0, where, "the number of cycles must be at least 0.")
        means = [table.get(key, getattr(condition, key)) for key in ("mean_stress", "stress_ratio")]
        cycles = stated_cycles(settings, where, table["stress"], *means)
        if not settings.mean_stress_correction and means != [None, None] and not _at_test_ratio(settings, cycles):
            raise StudyError(f"{where} has a mean stress or ratio of its own. {ADD_CORRECTION}")
        stress, amplitude, mean = cycles.curve_stress, cycles.stress_amplitude, cycles.mean_stress
    damaging = (stress > 0) & (count > 0)
    if not damaging.any():
        raise StudyError(f"{where} has no cycle that does damage. Check its stresses and their signs.")
    return Cycles(stress[damaging], amplitude[damaging], mean[damaging], count[damaging])


def _at_test_ratio(settings: Settings, cycles: Cycles) -> bool:
    return settings.stress_ratio is not None and np.allclose(
        cycles.mean_stress / cycles.stress_amplitude, rules.mean_at_ratio(1.0, settings.stress_ratio), atol=1e-3
    )


def _equivalent(settings: Settings, where: str, amplitude: np.ndarray, mean: np.ndarray) -> np.ndarray:
    correction = settings.mean_stress_correction
    assert correction is not None
    if np.isnan(amplitude if correction.method == "none" else mean).any():
        raise StudyError(f"{where}: the correction needs the mean stress. Give `stress_ratio` or `mean_stress`.")
    if correction.exponent:
        return rules.walker(amplitude, mean, correction.exponent)
    if correction.ultimate_strength is None:
        return amplitude
    ultimate = units.magnitude(correction.ultimate_strength, settings.unit("stress"))
    if np.any(amplitude + mean >= ultimate):
        raise StudyError(
            f"{where}: the stress peaks at {np.max(amplitude + mean):.4g} {settings.unit('stress')}, which reaches "
            f"the ultimate strength, {correction.ultimate_strength}. Check both, and `stress_measure`."
        )
    return (rules.goodman if correction.method == "goodman" else rules.gerber)(amplitude, mean, ultimate)


def _refuse(faulty: np.ndarray, where: str, reason: str) -> None:
    if faulty.any():
        entry = f", entry {np.argmax(faulty) + 1}" if faulty.size > 1 else ""
        raise StudyError(f"{where}{entry}: {reason}")
