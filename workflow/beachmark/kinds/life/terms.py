"""The records as numbers, and as the terms of their likelihood. Stan and the pointwise likelihood share these."""

import numpy as np
import pandas as pd

from beachmark.kinds.life.acceleration import mildness
from beachmark.kinds.life.records import entry_ages, group_index, mode_names
from beachmark.kinds.life.settings import FACTORS, Settings

# A term's type, in the order that Stan takes them. The last two are the pieces of a span.
EXACT, FOUND, SURVIVED, BETWEEN, PIECE, OTHER_MODE = range(6)
PIECES = 24
# What sets a record's life distribution.
SETTING = ["group", *FACTORS]


def states_of(settings: Settings, records: pd.DataFrame) -> pd.DataFrame:
    """Groups and modes by number, and each factor as its mildness. What the study lacks is zero."""
    modes = pd.Index(mode_names(records)).get_indexer(records["mode"]) if "mode" in records else 0
    numbers = {"entry": entry_ages(records), "mode": np.maximum(modes, 0)}
    numbers |= {"group": group_index(records) if settings.grouped else 0}
    numbers |= dict.fromkeys(FACTORS, 0.0) | mildness(settings, records, records)
    return records[["after", "by", "count"]].assign(**numbers)


def terms_of(states: pd.DataFrame, modes: int) -> pd.DataFrame:
    """Each says that one mode's life of the state in `row` lies in (after, by]. A `sign` of -1 divides by that chance.

    `exposed` marks those whose hazard up to `after` the part is known to have outlasted.
    """
    states = states.reset_index(drop=True).assign(sign=1.0, exposed=True)
    states["row"] = states.index
    in_span = (states["after"] < states["by"]) & np.isfinite(states["by"]) & (modes > 1)
    whole, late = states[~in_span], states.assign(exposed=~in_span)[states["entry"] > 0]
    terms = []
    for mode in range(modes):
        terms.append(whole.assign(mode=mode, by=whole["by"].where(whole["mode"] == mode, np.inf)))
        terms.append(late.assign(mode=mode, after=late["entry"], by=np.inf, sign=-1.0))
    table = pd.concat(terms)
    after, by = table["after"], table["by"]
    table["type"] = np.select([after == by, np.isinf(by), after == 0], [EXACT, SURVIVED, FOUND], BETWEEN)
    table["exposed"] &= after > 0
    return pd.concat([table[(after > 0) | np.isfinite(by)], *_pieces(states[in_span], modes)], ignore_index=True)


def _pieces(spans: pd.DataFrame, modes: int) -> list[pd.DataFrame]:
    """The other modes might have struck first, so the chance of a failure in a span is a sum over its ages."""
    if spans.empty:
        return []
    after, by = (spans[end].to_numpy()[:, None] for end in ("after", "by"))
    # They are finer towards age zero, where a falling hazard is steep.
    edges = after + (by - after) * np.linspace(0, 1, PIECES + 1) ** np.where(after < by / 4, 2, 1)
    starts, ends = edges[:, :-1].ravel(), edges[:, 1:].ravel()
    pieces = spans.loc[spans.index.repeat(PIECES)].assign(exposed=False)
    others = pieces.assign(type=OTHER_MODE, after=(starts + ends) / 2, by=np.inf)
    return [
        pieces.assign(type=PIECE, after=np.maximum(starts, 1e-100 * ends), by=ends),
        *(others.assign(mode=(pieces["mode"] + step) % modes) for step in range(1, modes)),
    ]
