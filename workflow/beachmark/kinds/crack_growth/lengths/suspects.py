"""What an unread column may hold, beside readings of crack length."""

import numpy as np
import pandas as pd

from beachmark.kinds.crack_growth.lengths.settings import LengthSettings
from beachmark.tables.unread import suspects
from beachmark.tables.unread.column import Column
from beachmark.tables.unread.suspects import Evidence, Suspect

_LOAD_WORDS = {"load", "force", "stress", "pmax", "smax"}
# A tenth more load is a third more rate.
_SAME_LOAD = 0.1


def crack_suspects(settings: LengthSettings, records: pd.DataFrame) -> list[Suspect]:
    apart = "fit each ratio in an analysis of its own, with its own `loading.ratio`"
    return [
        _parts(records["life"]),
        suspects.stress_ratios(settings.loading.ratio, apart),
        _loads("force" if settings.loading.is_force else "stress", records["part"].to_numpy()),
        suspects.temperatures(),
    ]


def _parts(life: pd.Series) -> Suspect:
    def weigh(column: Column) -> Evidence:
        """Under each name the readings make a record of their own, and those records overlap in life."""
        if not column.varies or 2 * column.level_count > len(column):
            return Evidence.NONE
        spans = life.groupby(column.levels).agg(["min", "max"]).sort_values("min")
        if not (spans["min"].to_numpy()[1:] < spans["max"].to_numpy()[:-1]).any():
            return Evidence.POSSIBLE
        tells_apart = life.duplicated().sum() > pd.DataFrame({"life": life, "name": column.levels}).duplicated().sum()
        return Evidence.EVIDENT if tells_apart else Evidence.LIKELY

    return Suspect("part", "the names of several cracks", weigh)


def _loads(load: str, parts: np.ndarray) -> Suspect:
    def weigh(column: Column) -> Evidence:
        loads = column.given
        if not loads.size or loads.min() <= 0 or not column.is_constant_within(parts):
            return Evidence.NONE
        differ = np.ptp(loads) > _SAME_LOAD * loads.max() and not column.words & {"ratio", "yield"}
        return Evidence.EVIDENT if differ and column.words & _LOAD_WORDS else Evidence.POSSIBLE

    return Suspect(f"{load}_range", f"each part's range of {load}", weigh)
