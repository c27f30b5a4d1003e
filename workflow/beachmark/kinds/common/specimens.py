"""Tests of specimens, some of which ran out."""

import numpy as np
import pandas as pd

from beachmark.core.analysis import Ranks
from beachmark.tables.doubts import Doubt
from beachmark.tables.output import show
from beachmark.tables.sheet import Sheet
from beachmark.tables.unread import suspects


def read_lives(sheet: Sheet) -> pd.DataFrame:
    """Columns `life` and `failed`."""
    life = sheet.numbers("life", above=0)
    return pd.DataFrame({"life": life, "failed": read_failed(sheet, "life")})


def read_failed(sheet: Sheet, role: str) -> np.ndarray:
    """With no status, every specimen failed. `role` has been read, and holds the results that a run-out would bound."""
    sheet.watch(suspects.temperatures())
    if sheet.finds_status():
        return sheet.failed()
    sheet.check()
    results = sheet.numbers_read[role]
    sheet.watch(suspects.outcomes(results, of_tests=True))
    stopped = results[suspects.at_longest(results)]
    tied, others = len(stopped), np.unique(results[results < stopped.min()], return_counts=True)[1].tolist()
    is_exact = np.ptp(stopped) == 0
    limit = results.max() if is_exact else float(f"{results.max():.2g}")
    # Lives that were rounded tie everywhere.
    if role == "life" and tied >= (2 if suspects.is_round(limit) else 3) and tied > np.median(others or 1):
        message = (
            f"{sheet.cells.file}, column '{sheet.headings_read()[role]}': {tied} lives are "
            f"{'exactly' if is_exact else 'all but exactly'} the longest, {show(limit)}, as run-outs would be. "
            "With no status they count as failures. Add a column `status` that says failed or run-out in each row."
        )
        sheet.doubts.append(Doubt("assumption", message, serious=True))
    return np.ones(len(sheet), dtype=bool)


def life_ranks(fraction_failed: np.ndarray, records: pd.DataFrame) -> Ranks:
    """From the fitted CDF at each specimen's life, as (draw, specimen)."""
    rank = fraction_failed.mean(axis=0)
    return Ranks(rank, np.where(records["failed"], rank, 1.0))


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
