"""The curves that a `life` fit's figures tell apart: by mode, by test level or by group."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from beachmark.core.analysis import Posterior
from beachmark.core.plotting import COLOURS, plain
from beachmark.kinds.life.acceleration import in_words, mildest
from beachmark.kinds.life.fleet import Fleet
from beachmark.kinds.life.population import Life
from beachmark.kinds.life.records import is_failure, mode_names
from beachmark.kinds.life.settings import Settings, Use

_DRAWS, _MIXED_DRAWS = 1000, 200
_MOST_SERIES = 6


@dataclass(frozen=True)
class Series:
    label: str
    life: Life
    records: pd.DataFrame  # those that show it, if any do
    colour: str
    marked: Use | None  # the use whose B-lives are marked on it, if any


def series_of(posterior: Posterior[Settings]) -> list[Series]:
    settings, records = posterior.settings, posterior.records
    fleet = Fleet.of(posterior, _MIXED_DRAWS if settings.grouped else _DRAWS)
    if settings.factors:
        found = _by_level(fleet)
    elif 0 < len(fleet.groups) <= _MOST_SERIES:
        uses = {name: Use(group=name) for name in fleet.groups}
        found = [(name, fleet.at(use), records[records["group"] == name], use) for name, use in uses.items()]
    elif len(names := mode_names(records)) > 1:
        found = [("Any mode", fleet.at(), records, Use())]
        found += [
            (name, Life((mode,)), _seen_by(records, name), None)
            for name, mode in zip(names, fleet.at().modes, strict=True)
        ]
    else:
        found = [("Posterior", fleet.at(), records, Use())]
    return [
        Series(plain(label), life, rows, COLOURS[index % len(COLOURS)], marked)
        for index, (label, life, rows, marked) in enumerate(found)
    ]


def _by_level(fleet: Fleet) -> list[tuple[str, Life, pd.DataFrame, Use | None]]:
    """The first levels of use, and then those tested, or an even choice of them."""
    settings, records = fleet.settings, fleet.records
    asked = [use.levels for use in settings.uses_by_key.values() if use.levels] or [mildest(settings, records)]
    every = records[settings.factors].drop_duplicates().sort_values(settings.factors).to_dict("records")
    tested = [every[at] for at in np.unique(np.linspace(0, len(every) - 1, _MOST_SERIES).round().astype(int))]
    return [
        (
            label,
            fleet.at(Use(**levels)),
            records[(records[list(levels)] == pd.Series(levels)).all(axis=1)],
            Use(**levels) if levels in asked else None,
        )
        for label, levels in {in_words(settings, levels): levels for levels in (*asked[:1], *tested)}.items()
    ]


def _seen_by(records: pd.DataFrame, mode: str) -> pd.DataFrame:
    """A part that another mode killed had survived this one until about then."""
    other = is_failure(records) & (records["mode"] != mode)
    return records.assign(
        after=records["after"].mask(other, (records["after"] + records["by"]) / 2), by=records["by"].mask(other, np.inf)
    )
