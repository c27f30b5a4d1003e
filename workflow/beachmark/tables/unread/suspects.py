"""What an unread column may hold that would change the answer, and how strongly each such thing shows.

A heading's words only add weight. Under any heading, a column that varies is at least warned of.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from beachmark.tables import statuses
from beachmark.tables.heading_units import unit_named
from beachmark.tables.unread.column import Column


class Evidence(IntEnum):
    NONE = 0
    POSSIBLE = 1  # the warning says how to have it read
    LIKELY = 2  # the warning is serious
    EVIDENT = 3  # the study is refused


@dataclass(frozen=True)
class Suspect:
    role: str
    holds: str  # ends "it looks as if it holds"
    weigh: Callable[[Column], Evidence]
    cure: str = ""  # what to do, in lower case, where the table has no such role to map


_COUNT = re.compile(
    r"counts?|qty|quantity|multiplicity|repeats|repetitions"
    r"|(?:n|no|num|number|#|count|qty)(?:of)?(?:parts|units|items|specimens|samples|tests|pieces|instate)"
)
_MAYBE_COUNT = {"n", "num", "number", "freq", "frequency", "weight", "weights", "units", "parts", "specimens", "pcs"}
_OUTCOME_WORDS = {"status", "event", "outcome", "result", "censor", "censoring", "run"}
_ENTRY_WORDS = {"entry", "entered", "enter", "start", "initial", "install", "installed", "installation"}
_ENTRY_WORDS |= {"purchase", "purchased", "bought", "acquired", "truncation", "truncated"}
_AGE_WORDS = {"age", "time", "hours", "hrs", "h", "cycles", "flights", "km", "miles", "mileage", "at", "on", "left"}
_MEAN = re.compile(r"(?:mean|static|steady)(?:stress|load|strain)?|(?:stress|s|σ|sig|sigma)(?:m|mean)")
_RATIO = re.compile(r"r(?:ratio|value|[sσeε]|sigma|eps)?|(?:stress|load|strain)ratior?")
_TEMPERATURE = re.compile(r"temp|temperat\w*|celsius|fahrenheit|kelvin")
# Less than these is the drift of one setting: in degrees, and in mean stress over amplitude.
_SAME_TEMPERATURE, _SAME_MEAN = 10, 0.15
_MOST_OUTCOMES, _MOST_RATIOS = 3, 6


def counts(cure: str = "") -> Suspect:
    def weigh(column: Column) -> Evidence:
        values = column.given
        if not column.is_whole or (values == 1).all():
            return Evidence.NONE
        # Codes for batches or benches run 1, 2, 3. Counts are mostly ones, and then jump.
        tallied = np.mean(values == 1) > 0.6 and values.min() == 1 and values.max() >= 2 * column.level_count + 1
        if _COUNT.fullmatch(column.name) or tallied:
            return Evidence.EVIDENT
        if column.name in _MAYBE_COUNT and values.min() <= 1:
            return Evidence.LIKELY
        return Evidence.POSSIBLE if not cure or values.min() == 1 else Evidence.NONE

    return Suspect("count", "how many each row stands for", weigh, cure)


def outcomes(lives: np.ndarray) -> Suspect:
    """`lives` are those taken as failures, and infinite for the other rows."""

    def weigh(whole: Column) -> Evidence:
        column, ended = whole.where(np.isfinite(lives)), lives[np.isfinite(lives)]
        if column.speaks_of_run_outs:
            return Evidence.EVIDENT
        keys = set(map(statuses.key_of, set(column.cells)))
        if not column.varies:
            return Evidence.LIKELY if _denies_failure(column, keys) else Evidence.NONE
        if keys <= statuses.meanings(statuses.FAILED_WORDS, ()).keys() or column.level_count > _MOST_OUTCOMES:
            return Evidence.NONE
        last = column.levels == column.levels[ended.argmax()]
        if _named_as_outcome(column) or keys == {"f", "s"} or _stopped_together(ended, last):
            return Evidence.EVIDENT
        if column.level_count > 2 or ended[last].min() <= ended[~last].max():
            return Evidence.POSSIBLE
        return Evidence.EVIDENT if keys <= {"0", "1", "", *statuses.YES, *statuses.NO} else Evidence.LIKELY

    return Suspect("status", "which rows are run-outs, and not failures", weigh)


def _says(column: Column, words: tuple[str, ...]) -> bool:
    return bool({column.name, *column.words} & set(map(statuses.key_of, words)))


def _named_as_outcome(column: Column) -> bool:
    """`fracture` is an outcome, but `fracture site` is not."""
    plain = column.name in statuses.meanings(statuses.FAILED_WORDS, statuses.SURVIVED_WORDS)
    alone = column.words - {"test", "specimen", "is", "has", "flag"} <= {*_OUTCOME_WORDS, *statuses.FAILED_WORDS}
    return (
        plain or _says(column, statuses.RUN_OUT_WORDS) or (alone and bool(column.words - {"test", "run", "specimen"}))
    )


def _denies_failure(column: Column, keys: set[str]) -> bool:
    if _says(column, statuses.SURVIVED_WORDS):
        return bool(keys & {"1", "x", *statuses.YES})
    return _says(column, statuses.FAILED_WORDS) and bool(keys & {"0", *statuses.NO})


def _stopped_together(lives: np.ndarray, marked: np.ndarray) -> bool:
    """Whether the marked rows are just those at the longest life, and that is a number that someone chose."""
    return bool((marked == (lives == lives.max())).all()) and (marked.sum() > 1 or is_round(lives.max()))


def is_round(value: float) -> bool:
    return float(f"{value:.1g}") == value


def entry_ages(ages: np.ndarray, cure: str) -> Suspect:
    def weigh(column: Column) -> Evidence:
        values = column.given
        if column.numbers is None or values.min() < 0 or values.max() == 0 or (column.numbers > ages).any():
            return Evidence.NONE
        named = bool(column.words & _ENTRY_WORDS)
        # It is never past its own row's age, though it is often past another's.
        snug = np.mean(values[:, None] > np.quantile(ages, np.linspace(0, 1, 21))) > 0.05
        if named and (snug or column.words <= _ENTRY_WORDS | _AGE_WORDS):
            return Evidence.EVIDENT
        if snug and column.varies:
            return Evidence.LIKELY
        return Evidence.POSSIBLE if named or values.max() > 0.1 * np.median(ages) else Evidence.NONE

    return Suspect("entry", "the ages at which parts entered the records", weigh, cure)


def mean_stresses(amplitudes: np.ndarray | None = None, cure: str = "") -> Suspect:
    """With the tests' `amplitudes`, means that keep one value or one ratio are let pass: they give one curve."""

    def weigh(column: Column) -> Evidence:
        if column.numbers is None:
            return Evidence.NONE
        if not _MEAN.fullmatch(re.sub(r"(mpa|ksi|psi)$", "", column.name)):
            return Evidence.NONE if cure else Evidence.POSSIBLE
        if amplitudes is None:
            return Evidence.EVIDENT if column.varies or not cure else Evidence.NONE
        means = np.nan_to_num(column.numbers)
        mixed = np.ptp(means) > _SAME_MEAN * np.median(amplitudes) and np.ptp(means / amplitudes) > _SAME_MEAN
        return Evidence.EVIDENT if mixed else Evidence.POSSIBLE

    return Suspect("mean_stress", "mean stresses", weigh, cure)


def stress_ratios(taken: float | None = None, cure: str = "", *, of_tests: bool = True) -> Suspect:
    """`taken` is the ratio that the study states. Tests at one ratio need none stated, but a loading does."""

    def weigh(column: Column) -> Evidence:
        ratios = column.given
        if not ratios.size or (ratios == 1).any():
            return Evidence.NONE
        usual = ratios.max() < 1 and ratios.min() >= -5
        reversed_too = usual and -1 in ratios and column.varies and column.level_count <= _MOST_RATIOS
        if not (_RATIO.fullmatch(column.name) or reversed_too):
            return Evidence.POSSIBLE if usual else Evidence.NONE
        both = ratios if taken is None else np.append(ratios, taken)
        mixed = np.ptp((1 + both) / (1 - both)) > _SAME_MEAN
        return Evidence.EVIDENT if mixed or not of_tests else Evidence.POSSIBLE

    return Suspect("stress_ratio", "stress ratios", weigh, cure)


def temperatures(cure: str = "fit each temperature in an analysis of its own") -> Suspect:
    def weigh(column: Column) -> Evidence:
        named = any(map(_TEMPERATURE.fullmatch, column.words)) or unit_named(column.heading) in ("degC", "degF")
        if not column.varies or not (named or column.name == "t" or any("°C" in cell for cell in set(column.cells))):
            return Evidence.NONE
        if column.numbers is not None and np.ptp(column.given) < _SAME_TEMPERATURE:
            return Evidence.POSSIBLE
        return Evidence.LIKELY if column.name == "t" and not named else Evidence.EVIDENT

    return Suspect("temperature", "test temperatures", weigh, cure)


def headed(role: str, holds: str, heading: str, cure: str = "") -> Suspect:
    """Numbers that are taken as zero unless they are read, under a heading that matches this pattern."""

    def weigh(column: Column) -> Evidence:
        if not column.given.any():
            return Evidence.NONE
        return Evidence.EVIDENT if re.search(heading, column.heading, re.IGNORECASE) else Evidence.POSSIBLE

    return Suspect(role, holds, weigh, cure)


def open_role(role: str, holds: str, *, numbers: bool = True) -> Suspect:
    """A role that the table leaves out, and that any column of numbers, or of repeated names, might fill."""

    def weigh(column: Column) -> Evidence:
        fits = column.given.any() if numbers else column.level_count < len(column)
        return Evidence.POSSIBLE if fits else Evidence.NONE

    return Suspect(role, holds, weigh)
