"""The keys of a `detection` analysis."""

from collections.abc import Mapping
from typing import Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from beachmark.core.fields import Name, Positive, Strict
from beachmark.core.settings import AnalysisSettings, Simulation


class Signal(Strict):
    """How a recorded signal becomes a find. All are in the signal's own unit."""

    threshold: float
    """A signal above this is called a crack."""
    floor: float | None = None
    """A signal at or below this is lost in the noise, and is known only to be no higher."""
    saturation: float | None = None
    """A signal at or above this is off the scale, and is known only to be no lower."""
    scale: Literal["linear", "log"] = "linear"
    """Whether the signal or its logarithm is a straight line with even scatter."""

    def scaled(self, values: Any) -> Any:
        return np.log(values) if self.scale == "log" else values

    @property
    def limits(self) -> tuple[float, float]:
        return -np.inf if self.floor is None else self.floor, np.inf if self.saturation is None else self.saturation

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        floor, saturation = self.limits
        if not floor <= self.threshold <= saturation or floor == saturation:
            raise ValueError("`threshold` must lie between `floor` and `saturation`. Correct one.")
        if self.scale == "log" and any(each is not None and each <= 0 for each in (self.floor, self.threshold)):
            raise ValueError("on a log scale, `floor` and `threshold` must be above zero.")
        return self


class Crack(Strict):
    """A crack to report on."""

    length: Positive
    """Its length, in the data's unit."""


class Truth(Strict):
    """A simulated inspection."""

    a50: Positive
    """The length found half the time."""
    sigma: Positive
    """The curve's width, in length or in its logarithm."""
    slope: Positive = 1.0
    """The rise of the scaled signal with the scaled length."""


class Trial(Simulation):
    """A simulated trial."""

    truth: Truth
    """The inspection's curve."""
    cracks: int = Field(ge=2, le=1_000_000)
    """How many are inspected."""
    lengths: tuple[Positive, Positive]
    """They are spread evenly, on `length_scale`, over this range."""


class Settings(AnalysisSettings):
    """A probability-of-detection curve, from hits and misses or from signals."""

    ROLES: ClassVar = ("length", "detected", "signal")
    UNITS: ClassVar[Mapping[str, tuple[str, ...]]] = {"length": ("length",)}

    signal: Signal | None = None
    """Needed to fit signals. Without it, the records are hits and misses."""
    length_scale: Literal["log", "linear"] = "log"
    """Whether the curve has its link's shape in log length or in length."""
    link: Literal["logit", "probit"] = "logit"
    """The shape of a curve from hits and misses. One from signals is always probit."""
    predict: dict[Name, Crack] = {}
    """Lengths at which to report the probability of detection."""
    simulate: Trial | None = None
    """Simulate the records, in place of `data`."""

    def programs(self) -> tuple[str, ...]:
        return ("detection",)

    def prior_names(self) -> tuple[str, ...]:
        return ("a50", "sigma", "slope") if self.signal else ("a50", "sigma")

    def scaled(self, lengths: Any) -> Any:
        return np.log(lengths) if self.length_scale == "log" else lengths

    def unscaled(self, x: Any) -> Any:
        return np.exp(x) if self.length_scale == "log" else x

    @model_validator(mode="before")
    @classmethod
    def _signals_are_normal(cls, given: Any) -> Any:
        return {"link": "probit"} | given if isinstance(given, dict) and given.get("signal") else given

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.signal and self.link != "probit":
            raise ValueError("a signal's scatter is normal, so its link is probit. Remove `link`.")
        if "signal" in self.columns and not self.signal:
            raise ValueError("signals need the level that counts as a find. Add `signal: {threshold: LEVEL}`.")
        if "detected" in self.columns and self.signal:
            raise ValueError("give either `signal` or a `detected` column. To compare them, make two analyses.")
        return self
