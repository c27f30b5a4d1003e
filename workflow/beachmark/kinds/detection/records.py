"""Cracks of known length, each with a hit or a miss, or with a signal."""

import numpy as np
import pandas as pd

from beachmark.core.analysis import Analysis
from beachmark.errors import StudyError
from beachmark.kinds.detection.settings import Settings, Signal
from beachmark.tables.output import show
from beachmark.tables.sheet import Sheet
from beachmark.tables.unread.column import Column
from beachmark.tables.unread.suspects import Evidence, Suspect

_LEAST_SIGNALS = 3
# Different cracks may share a few nominal lengths, but not more than this.
_MOST_NOMINAL_LENGTHS = 8


def read(settings: Settings, sheet: Sheet) -> pd.DataFrame:
    """Columns `length` and `detected`; for signals also `signal`, held between the floor and saturation."""
    settings.unit("length")
    records = pd.DataFrame({"length": sheet.numbers("length", above=0)})
    if settings.signal:
        records["signal"] = _signals(settings.signal, sheet)
        records["detected"] = (records["signal"] > settings.signal.threshold) | (
            records["signal"] == settings.signal.saturation
        )
    else:
        records["detected"] = sheet.found("detected", digits=True)
    sheet.check()
    sheet.watch(_repeats(records["length"].to_numpy()))
    _check_enough(settings, records, sheet.cells.file)
    return records.sort_values(list(records.columns))


def _repeats(lengths: np.ndarray) -> Suspect:
    def weigh(column: Column) -> Evidence:
        """A crack's name goes with one length. An inspector's or a repeat's goes with every length."""
        if not column.varies or 1.5 * column.level_count > len(column):
            return Evidence.NONE
        names_cracks = len(set(zip(column.levels, lengths, strict=True))) == column.level_count
        seen = [set(lengths[column.levels == level]) for level in (0, column.level_count - 1)]
        crosses = seen[0] == seen[1] and len(seen[0]) > _MOST_NOMINAL_LENGTHS
        return Evidence.LIKELY if names_cracks or crosses else Evidence.NONE

    holds = "the names of cracks that were each read several times, or of those readings"
    return Suspect("crack", holds, weigh, "keep one reading of each crack, as repeats make a90/95 too short")


def _signals(signal: Signal, sheet: Sheet) -> np.ndarray:
    needs_positive = signal.scale == "log" and signal.floor is None
    return np.clip(sheet.numbers("signal", above=0 if needs_positive else -np.inf), *signal.limits)


def on_scale(signal: Signal, records: pd.DataFrame) -> pd.Series:
    """Which signals are neither at the floor nor saturated."""
    return records["signal"].between(*signal.limits, inclusive="neither")


def _check_enough(settings: Settings, records: pd.DataFrame, file: str) -> None:
    if records["length"].nunique() < 2:
        raise StudyError(f"{file} has cracks of one length only, which cannot give a curve. Add other lengths.")
    if settings.signal and records.loc[on_scale(settings.signal, records), "signal"].nunique() < _LEAST_SIGNALS:
        raise StudyError(
            f"{file} needs at least {_LEAST_SIGNALS} different signals between the floor and saturation. Check those."
        )
    if not settings.signal and records["detected"].nunique() < 2:
        outcome, cure = ("found", "shorter") if records["detected"].all() else ("missed", "longer")
        raise StudyError(f"every crack in {file} was {outcome}, which cannot place a curve. Add {cure} cracks.")
    response = records["signal" if settings.signal else "detected"].astype(float)
    if response.rank().corr(records["length"].rank()) < -2 / np.sqrt(len(records)):
        raise StudyError(f"in {file}, longer cracks are harder to find. Check `columns`, and which value is a find.")


def describe(analysis: Analysis[Settings]) -> str:
    records, settings = analysis.records, analysis.settings
    found, lengths = int(records["detected"].sum()), records["length"]
    text = (
        f"{len(records):,} cracks of {show(lengths.min())} to {show(lengths.max())} {settings.unit('length')}: "
        f"{found:,} found and {len(records) - found:,} missed."
    )
    if settings.signal:
        low, high = (int((records["signal"] == limit).sum()) for limit in settings.signal.limits)
        text += f" {low:,} signals are censored at the floor, and {high:,} at saturation."
    return text
