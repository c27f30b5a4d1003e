"""The setting by which a kind takes a probability-of-detection curve: stated, or from a `detection` fit."""

from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from beachmark.core.borrowed import Borrowed
from beachmark.core.fields import Length
from beachmark.physics.detection import detection_probability
from beachmark.tables import units

_DRAWS = 200


class DetectionCurve(Borrowed):
    """Give `a50` and `a90`, or name a `detection` fit."""

    KIND: ClassVar = "detection"
    QUANTITIES: ClassVar = ("a50", "a90")

    a50: Length | None = None
    """The length found half the time."""
    a90: Length | None = None
    """The length found nine times in ten."""
    link: Literal["logit", "probit"] = "logit"
    """The shape of a stated curve."""
    length_scale: Literal["log", "linear"] = "log"
    """Whether a stated curve has that shape in log length or in length."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        stated = self.model_fields_set & {"a50", "a90", "link", "length_scale"}
        if [bool(stated), bool(self.analysis), bool(self.file)].count(True) != 1 or (
            stated and not (self.a50 and self.a90)
        ):
            raise ValueError("give `a50` and `a90`, or else `analysis`, or else `file`.")
        if self.a50 and self.a90 and units.magnitude(self.a90, "mm") <= units.magnitude(self.a50, "mm"):
            raise ValueError("`a90` must be longer than `a50`.")
        return self

    def probability(self, lengths: np.ndarray, length_unit: str) -> np.ndarray:
        """The probability of finding a crack of each length; for a fitted curve, averaged over its posterior."""
        if self.a50 and self.a90:
            a50, a90 = (units.magnitude(size, length_unit) for size in (self.a50, self.a90))
            return detection_probability(np.asarray(lengths), a50, a90, self.link, self.length_scale)
        sizes = units.convert(
            np.array([self.draws["a50"], self.draws["a90"]]), self.lender["units"]["length"], length_unit
        )
        sizes = sizes[:, :: max(1, sizes.shape[1] // _DRAWS)]
        shape = self.lender["link"], self.lender["length_scale"]
        return (
            sum(detection_probability(np.asarray(lengths), a50, a90, *shape) for a50, a90 in sizes.T) / sizes.shape[1]
        )
