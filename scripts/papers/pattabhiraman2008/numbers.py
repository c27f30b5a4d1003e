"""The numbers that the tables, the figures and the comparison with print share."""

import numpy as np

from beachmark.core.analysis import Posterior
from beachmark.errors import WithheldError
from beachmark.kinds.strain_life.handbook.settings import HandbookSettings
from beachmark.physics.strain_life import knockdown

Case = Posterior[HandbookSettings]

# The COV that the text gives each example's knockdown. Example 1's is rounder than the one behind Table 2.
KNOCKDOWN_COV = {"example1": 0.10, "example2": 0.0511}


def tests_of(case: Case) -> list[float]:
    return case.records["ratio"].tolist()


def after(case: Case, stage: int | None = None) -> np.ndarray:
    """Draws of the mean ratio after so many tests, or after all."""
    if stage in (None, len(case.records)):
        return case.draws["mean_ratio"]
    if str(stage) not in case.refits:
        raise WithheldError(f"stage {stage} of {case.analysis.name} failed the convergence checks.")
    return case.refits[str(stage)]["mean_ratio"]


def moments(draws: np.ndarray) -> dict[str, float]:
    return {"mean": float(draws.mean()), "sd": float(draws.std(ddof=1))}


def knockdown_of(case: Case) -> float:
    return knockdown(KNOCKDOWN_COV[case.analysis.name], len(case.records))
