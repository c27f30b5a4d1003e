"""What an unread column may hold, beside strain-controlled tests."""

from dataclasses import replace

import numpy as np

from beachmark.kinds.strain_life.common import StrainLifeSettings
from beachmark.tables import units
from beachmark.tables.sheet import Sheet
from beachmark.tables.unread import suspects
from beachmark.tables.unread.column import Column
from beachmark.tables.unread.suspects import SAME_MEAN, Evidence, Suspect

_CURE = (
    "fit each {0} in an analysis of its own, and use it only at that {0}, as this kind has no mean-stress correction"
)
# Hardly a test is run below this amplitude, and metals are still elastic there.
_LEAST_STRAIN = 0.001


def watch_means(
    settings: StrainLifeSettings, sheet: Sheet, strain: np.ndarray | None = None, stress: np.ndarray | None = None
) -> None:
    """`strain` and `stress` are as the user gave them, if every test has one."""
    sheet.watch(_means(settings, strain, stress), _ratios())


def _means(settings: StrainLifeSettings, strain: np.ndarray | None, stress: np.ndarray | None) -> Suspect:
    def weigh(column: Column) -> Evidence:
        if not suspects.names_mean(column):
            return Evidence.NONE
        of_strain = _is_strain(column)
        if np.abs(column.given).max() <= SAME_MEAN * _least_amplitude(settings, column, of_strain=of_strain):
            return Evidence.POSSIBLE if column.varies else Evidence.NONE
        if not column.varies:
            return Evidence.POSSIBLE
        return suspects.mean_stresses(strain if of_strain else stress, _CURE).weigh(column)

    return Suspect("mean_stress", "mean stresses or strains", weigh, _CURE.format("mean"), even_if_constant=True)


def _is_strain(column: Column) -> bool:
    if column.unit:
        return units.is_like(column.unit, "percent")
    # With no unit, no mean stress that matters is so small.
    return any(word in column.name for word in ("strain", "ε", "eps")) or bool(np.abs(column.given).max() < 1)


def _least_amplitude(settings: StrainLifeSettings, column: Column, *, of_strain: bool) -> float:
    """In the column's unit. If that is not known, only readings on both sides of zero are taken to be in MPa."""
    if of_strain:
        return float(units.convert(_LEAST_STRAIN, "m/m", column.unit or settings.strain_unit or "m/m"))
    unit = column.unit or settings.units.get("stress") or ("MPa" if column.given.min() < 0 else "ksi")
    return _LEAST_STRAIN * units.magnitude(settings.modulus, unit) if units.is_like(unit, "MPa") else 0.0


def _ratios() -> Suspect:
    mixed = suspects.stress_ratios(cure=_CURE.format("ratio"))
    not_reversed = suspects.stress_ratios(-1)

    def weigh(column: Column) -> Evidence:
        if column.varies:
            return mixed.weigh(column)
        return Evidence.POSSIBLE if not_reversed.weigh(column) == Evidence.EVIDENT else Evidence.NONE

    return replace(mixed, holds="stress or strain ratios", weigh=weigh, even_if_constant=True)
