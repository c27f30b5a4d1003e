"""One part is one observation."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.special import logsumexp

from beachmark.core.analysis import Pointwise, Posterior
from beachmark.engines.interface import Draws
from beachmark.kinds.life.fleet import Fleet
from beachmark.kinds.life.rounding import rounded_ages
from beachmark.kinds.life.settings import Settings
from beachmark.kinds.life.terms import BETWEEN, PIECE, PIECES, SETTING, terms_of


def pointwise(posterior: Posterior[Settings]) -> Pointwise:
    fleet = Fleet.of(posterior)
    # Analyses that split the failures by mode, or allow for late entry, predict other things than those that do not.
    seen = ["after", "by", "count", *(key for key in ("entry", "mode") if fleet.states[key].any())]
    states = fleet.states.sort_values(["by", *(key for key in seen if key != "by")])
    terms = terms_of(states, len(fleet.prefixes))
    # An interval keeps its ends, whose distance matters.
    single = terms["type"] < BETWEEN
    for end in ("after", "by"):
        terms.loc[single, end] = rounded_ages(fleet, terms[end][single].to_numpy())
    of_terms, column = _log_probabilities(fleet, terms)
    whole, pieces = (terms["type"] < PIECE).to_numpy(), (terms["type"] == PIECE).to_numpy()
    by_state = csr_array(
        (terms["sign"][whole], (terms["row"][whole], column[whole])), shape=(len(states), column.max() + 1)
    )
    spans = terms["row"][pieces].to_numpy()[::PIECES]

    def log_lik(draws: Draws) -> np.ndarray:
        values = of_terms(draws)
        total = (by_state @ values.T).T
        if spans.size:
            total[:, spans] += logsumexp(
                values[:, column[~whole]].reshape(len(values), -1, len(spans), PIECES).sum(axis=1), axis=-1
            )
        return total

    return Pointwise(
        log_lik, states["count"].to_numpy(), states[seen].to_numpy().T, nodes=1 + int((~whole).sum()) // len(states)
    )


def _log_probabilities(fleet: Fleet, terms: pd.DataFrame) -> tuple[Callable[[Draws], np.ndarray], np.ndarray]:
    """A function that gives those of the distinct terms, by draw; and each term's place among them."""
    alike = terms.groupby(["mode", "after", "by", *SETTING])
    distinct = alike.size().index.to_frame(index=False)
    by_mode = [
        (int(mode), rows, rows["after"].to_numpy(), rows["by"].to_numpy()) for mode, rows in distinct.groupby("mode")
    ]

    def of_terms(draws: Draws) -> np.ndarray:
        drawn = fleet.with_draws(draws)
        return np.hstack([drawn.of_states(rows).modes[mode].log_probability(*ends) for mode, rows, *ends in by_mode])

    return of_terms, alike.ngroup().to_numpy()
