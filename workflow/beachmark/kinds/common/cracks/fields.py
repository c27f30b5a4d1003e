"""The types of field that the crack keys share."""

from functools import partial
from typing import Annotated

from pydantic import AfterValidator, Field

from beachmark.tables import units

NotNegative = Annotated[float, Field(ge=0)]


def _unit_like(example: str, unit: str) -> str:
    units.check_unit(unit)
    if not units.comparable(unit, example):
        raise ValueError(f"'{unit}' is the wrong kind of unit here. Use one such as {example}.")
    return unit


LengthUnit = Annotated[str, AfterValidator(partial(_unit_like, "mm"))]
RateUnit = Annotated[str, AfterValidator(partial(_unit_like, "mm/cycle"))]
IntensityUnit = Annotated[str, AfterValidator(partial(_unit_like, "MPa*m^0.5"))]
