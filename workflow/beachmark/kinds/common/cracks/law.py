"""The `law` and `retardation` keys."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from beachmark.core.fields import Positive, Stress, Strict
from beachmark.kinds.common.cracks.fields import IntensityUnit, NotNegative, RateUnit
from beachmark.physics.cracks.laws import GrowthLaw, Wheeler
from beachmark.tables import units


class LawUnits(Strict):
    """The units in which a growth law's constants are stated."""

    rate_unit: RateUnit
    """The unit of growth, such as m/cycle."""
    intensity_unit: IntensityUnit
    """The unit of stress intensity, such as MPa sqrt(m)."""

    def scales(self, length_unit: str) -> tuple[float, float]:
        """One stated unit of rate in L per cycle, and one of intensity in MPa √L."""
        length = units.convert(1.0, "m", length_unit)
        rate = units.convert(1.0, self.rate_unit, "m/cycle") * length
        return rate, units.convert(1.0, self.intensity_unit, "MPa*m^0.5") * length**0.5


_FURTHER_CONSTANTS = {
    "paris": (),
    "walker": ("walker_exponent",),
    "forman": ("toughness",),
    "threshold_paris": ("threshold", "threshold_exponent"),
}


class Law(LawUnits):
    """A growth law and its constants."""

    type: Literal["paris", "walker", "forman", "threshold_paris"]
    """The form of the law."""
    coefficient: Positive
    """C."""
    exponent: Positive
    """The power of the stress intensity range."""
    walker_exponent: float | None = Field(default=None, ge=0, le=1)
    """For walker: γ. At 1 the stress ratio has no effect."""
    toughness: Positive | None = None
    """For forman: Kc, in `intensity_unit`."""
    threshold: Positive | None = None
    """For threshold_paris: the range at which growth stops, in `intensity_unit`."""
    threshold_exponent: NotNegative | None = None
    """For threshold_paris: the power of (1 − threshold / range)."""

    @model_validator(mode="after")
    def _own_constants(self) -> Self:
        for law, keys in _FURTHER_CONSTANTS.items():
            for key in keys:
                if law == self.type and getattr(self, key) is None:
                    raise ValueError(f"the {law} law needs `{key}`. Add it.")
                if law != self.type and getattr(self, key) is not None:
                    raise ValueError(f"`{key}` belongs to the {law} law. Remove it, or set `type: {law}`.")
        return self

    def build(self, length_unit: str, **draws: Any) -> GrowthLaw:
        """`draws` replace constants by name, with numbers or arrays in the stated units."""
        rate, intensity = self.scales(length_unit)
        keys = ("coefficient", "exponent", *_FURTHER_CONSTANTS[self.type])
        constants = {key: getattr(self, key) for key in keys} | draws
        # Forman's law divides by an intensity.
        power = constants["exponent"] - (1 if self.type == "forman" else 0)
        scales = {"coefficient": rate / intensity**power, "toughness": intensity, "threshold": intensity}
        return GrowthLaw(**{key: value * scales.get(key, 1.0) for key, value in constants.items()})


class Retardation(Strict):
    """Wheeler's slowing of growth inside an overload's plastic zone."""

    exponent: NotNegative
    """The shaping exponent, fitted to tests under a like spectrum."""
    yield_strength: Stress
    """The material's yield strength."""
    zone_constant: Positive
    """The plastic zone over (peak intensity / yield strength)²: 0.159 in plane stress, 0.053 in plane strain."""

    def build(self) -> Wheeler:
        return Wheeler(self.exponent, units.magnitude(self.yield_strength, "MPa"), self.zone_constant)
