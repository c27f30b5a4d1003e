"""The `loading` key."""

from collections.abc import Callable
from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from beachmark.core.fields import Force, Stress, Strict
from beachmark.kinds.common.cracks.geometry import CrackGeometry
from beachmark.physics.cracks.spectrum import Spectrum
from beachmark.tables import units

_SIZES = ("stress_range", "stress_amplitude", "maximum_stress", "force_range", "maximum_force")


class _Load(Strict):
    stress_range: Stress | None = None
    """Maximum less minimum, on the gross section."""
    stress_amplitude: Stress | None = None
    """Or half the range."""
    maximum_stress: Stress | None = None
    """Or the peak, with `ratio`."""
    force_range: Force | None = None
    """Or, for a compact specimen, the range of force."""
    maximum_force: Force | None = None
    """Or its peak force, with `ratio`."""
    ratio: float | None = Field(default=None, lt=1)
    """Minimum over maximum. It may be left out beside a range or amplitude, if the law takes no account of it."""

    @model_validator(mode="before")
    @classmethod
    def _says_which_size(cls, given: Any) -> Any:
        if isinstance(given, str | int | float) or (isinstance(given, dict) and {"stress", "force"} & given.keys()):
            raise ValueError(
                f"say whether the load is a range, an amplitude or a peak. Use one of {', '.join(_SIZES)}."
            )
        return given

    def _sizes(self) -> list[str]:
        return [key for key in _SIZES if getattr(self, key)]

    def _check_size(self) -> None:
        if len(self._sizes()) != 1:
            raise ValueError(f"give exactly one of {', '.join(_SIZES)}.")
        if (self.maximum_stress or self.maximum_force) and self.ratio is None:
            raise ValueError("a maximum needs `ratio`, the minimum over the maximum. Add it.")

    @property
    def is_force(self) -> bool:
        return bool(self.force_range or self.maximum_force)

    def extremes(self, length_unit: str) -> tuple[float, float]:
        """The minimum and maximum load."""
        (key,) = self._sizes()
        ratio = self.ratio or 0.0
        if self.is_force:  # a newton is 1 MPa mm²
            size = units.magnitude(getattr(self, key), "N") * units.convert(1.0, "mm", length_unit) ** 2
        else:
            size = units.magnitude(getattr(self, key), "MPa") * (2 if self.stress_amplitude else 1)
        maximum = size if key.startswith("maximum") else size / (1 - ratio)
        return ratio * maximum, maximum


class Block(_Load):
    """A run of equal cycles."""

    cycles: int = Field(ge=1, le=10**12)
    """How many."""

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        self._check_size()
        return self


class Loading(_Load):
    """Constant amplitude, or a repeating spectrum."""

    spectrum: list[Block] = []
    """Blocks that repeat in this order, in place of the other keys."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if not self.spectrum:
            self._check_size()
        elif self._sizes() or self.ratio is not None:
            raise ValueError("give either `spectrum` or one load, but not both. Each block has its own ratio.")
        return self

    @property
    def loads(self) -> list[_Load]:
        return [*self.spectrum] or [self]

    def build(self, length_unit: str) -> Spectrum:
        minimum, maximum = np.transpose([load.extremes(length_unit) for load in self.loads])
        return Spectrum(np.array([block.cycles for block in self.spectrum] or [1]), minimum, maximum)


def driving_force(geometry: CrackGeometry, loading: Loading, length_unit: str) -> Callable[[Any], np.ndarray]:
    """The stress intensity range in MPa √L under constant amplitude, as a function of length."""
    solution, load_range = geometry.build(length_unit), float(loading.build(length_unit).load_range[0])
    return lambda lengths: solution.intensity(lengths) * load_range
