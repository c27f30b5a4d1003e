"""The public Python interface: one analysis at a time, without Snakemake."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from beachmark.core.analysis import Posterior
from beachmark.core.draws import summarise
from beachmark.engines.choice import get_engine
from beachmark.errors import StudyError, WithheldError, suggest
from beachmark.inference.borrowing import open_study, with_lent_draws
from beachmark.inference.fitting import fit_analysis
from beachmark.inference.posterior_file import read_fit
from beachmark.studies.records import load_analysis

__all__ = ["Result", "StudyError", "WithheldError", "fit", "open_result"]


class Result:
    """An analysis that passed the convergence checks. `fit` and `open_result` make these."""

    def __init__(self, posterior: Posterior[Any]) -> None:
        self._quantities = posterior.quantities

    def summary(self) -> pd.DataFrame:
        """The analysis's rows of summary.csv, indexed by quantity."""
        rows = {name: summarise(each.draws) | {"unit": each.unit} for name, each in self._quantities.items()}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("quantity")

    def draws(self, quantity: str) -> np.ndarray:
        """A quantity's draws, as (chain, draw)."""
        return self._quantities[quantity].draws.copy()


def fit(study: str | Path, analysis: str, *, engine: str = "auto", seed: int = 1) -> Result:
    """Fits one analysis of the study in that folder, with the same draws as the workflow gives."""
    loaded = open_study(study)
    if analysis not in loaded.analyses:
        raise StudyError(f"{loaded.folder} has no analysis '{analysis}'. {suggest(analysis, loaded.analyses)}")

    def posterior_of(name: str) -> Posterior[Any]:
        prepared = load_analysis(loaded.folder, name, loaded.analyses[name], seed)
        return fit_analysis(with_lent_draws(prepared, posterior_of), get_engine(engine)).checked()

    return Result(posterior_of(analysis))


def open_result(path: str | Path) -> Result:
    """Opens a posterior.nc that the workflow wrote."""
    return Result(read_fit(Path(path)).checked())
