"""The cases of config/calibration.yaml."""

from functools import cache
from typing import Any

from pydantic import Field

from beachmark.core.fields import Name, Strict
from beachmark.core.settings import AnalysisSettings
from beachmark.inference.calibration import BATCH, CASES_FILE
from beachmark.kinds import Kind
from beachmark.studies.validation import validate
from beachmark.studies.yaml_file import read_yaml


class Fault(Strict):
    """A deliberate error in the program, which calibration must catch."""

    find: str
    """A piece of its text."""
    replace: str
    """What takes its place."""


class Case(Strict):
    """One program, on one design."""

    datasets: int = Field(ge=BATCH, multiple_of=BATCH)
    """How many truths to draw, simulate and fit."""
    fault: Fault | None = None
    """Makes this case a control that should fail."""
    quantities: str = ".*"
    """A regular expression for the quantities to score."""
    analysis: dict[str, Any]
    """As in a study, with `simulate`. Each truth is drawn from `priors`, or stays as stated if there are none."""

    def settings(self) -> AnalysisSettings:
        kind = Kind(self.analysis["kind"])
        return validate(kind.settings_for(self.analysis), self.analysis, kind.example.parent)


class Cases(Strict):
    """The whole file."""

    cases: dict[Name, Case]
    """By name."""


@cache
def cases() -> dict[str, Case]:
    return validate(Cases, read_yaml(CASES_FILE)).cases
