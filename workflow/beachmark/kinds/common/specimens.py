"""Tests of specimens, some of which ran out."""

import numpy as np
import pandas as pd

from beachmark.tables.sheet import Sheet


def read_lives(sheet: Sheet) -> pd.DataFrame:
    """Columns `life` and `failed`. With no status column, every specimen failed."""
    return pd.DataFrame({"life": sheet.numbers("life", above=0), "failed": sheet.failed_or_all()})


def count_specimens(records: pd.DataFrame) -> str:
    failed = int(records["failed"].sum())
    return f"{len(records):,} tests: {failed:,} failed and {len(records) - failed:,} survived (ran out)"


def count_levels(loads: np.ndarray | pd.Series, width: float) -> int:
    """Measured loads never repeat exactly, so those within `width` in their logarithm are one nominal level."""
    levels, last = 0, -np.inf
    for value in np.sort(np.log(loads)):
        if value > last + width:
            levels, last = levels + 1, value
    return levels
