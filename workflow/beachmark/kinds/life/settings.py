"""The keys of a `life` analysis."""

from collections.abc import Mapping
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from beachmark.core.fields import Name, Positive, Strict
from beachmark.core.settings import AnalysisSettings, Simulation
from beachmark.physics.life_distributions import DISTRIBUTIONS, LifeDistribution


class Condition(Strict):
    """An age to report on."""

    age: Positive
    """The age, in the data's unit."""
    group: str | None = None
    """Report on this group alone, not on the whole fleet."""


class AgeBias(Strict):
    """A what-if for miscounted ages: each recorded age becomes factor × age + shift."""

    factor: Positive = 1.0
    """Multiplies every age."""
    shift: float = 0.0
    """Adds to every age, in the data's unit."""


class Fleet(Simulation):
    """A simulated fleet."""

    truth: dict[str, float]
    """The true parameters by name; with `group_sd`, each record is a group with its own effect."""
    records: int = Field(ge=1, le=1_000_000)
    """How many engines (or batches) there are."""
    parts: int = Field(default=1, ge=1, le=100_000)
    """Parts in each."""
    ages: tuple[Positive, Positive]
    """Each is seen once, at an age drawn uniformly from this range."""
    form: Literal["inspections", "lives"] = "inspections"
    """Counts of failed parts at that age, or each failed part's own life."""
    age_noise: float = Field(default=0.0, ge=0, le=1)
    """The coefficient of variation of a lognormal error, with mean one, that multiplies each recorded age."""


class Settings(AnalysisSettings):
    """B-lives from failures, survivors and inspection counts."""

    ROLES: ClassVar = ("age", "inspected", "failed", "status", "after", "by", "count", "group")
    UNITS: ClassVar[Mapping[str, tuple[str, ...]]] = {"age": ()}
    UNIT_OF: ClassVar = {"after": "age", "by": "age"}

    distribution: Literal["weibull", "lognormal", "normal"] = "weibull"
    """The distribution of life."""
    update: Literal["all_at_once", "record_by_record"] = "all_at_once"
    """`record_by_record` also reports the posterior after each row, in the file's order."""
    predict: dict[Name, Condition] = {}
    """Ages at which to report the fraction failed and the further failures among the survivors."""
    age_bias: AgeBias | None = None
    """Refit as if the ages had been miscounted."""
    simulate: Fleet | None = None
    """Simulate the records, in place of `data`."""

    @property
    def life(self) -> LifeDistribution:
        return DISTRIBUTIONS[self.distribution]

    @property
    def grouped(self) -> bool:
        """A group effect is fitted only if asked for, by naming the column under `columns`."""
        return "group_sd" in self.simulate.truth if self.simulate else "group" in self.columns

    def programs(self) -> tuple[str, ...]:
        return ("life_grouped" if self.grouped else "life",)

    def prior_names(self) -> list[str]:
        variance = [] if self.life.extreme else ["variance"]
        return [self.life.centre, self.life.spread, *variance, *(["group_sd"] if self.grouped else [])]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        centre, spread = self.life.centre, self.life.spread
        if {spread, "variance"} <= self.priors.keys():
            raise ValueError(f"priors has both `{spread}` and `variance`, which are one parameter. Keep one.")
        if self.simulate:
            truth = self.simulate.truth
            if truth.keys() - {"group_sd"} != {centre, spread}:
                raise ValueError(f"simulate.truth needs `{centre}` and `{spread}`, and may have `group_sd`.")
            if any(value <= 0 for name, value in truth.items() if name != "mu"):
                raise ValueError("simulate.truth: each value but `mu` must be above zero.")
        if not self.grouped and any(condition.group for condition in self.predict.values()):
            raise ValueError("predict names a group, so name its column too, as in `columns: {group: engine}`.")
        return self
