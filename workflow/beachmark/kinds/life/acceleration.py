"""Arrhenius's law and the inverse power law, as terms in the logarithm of life."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from beachmark.errors import StudyError
from beachmark.kinds.common.temperatures import kelvin
from beachmark.kinds.life.settings import FACTORS, Settings, plain_name
from beachmark.tables.output import show

BOLTZMANN = 8.617333262e-5  # eV/K


def mildest(settings: Settings, records: pd.DataFrame) -> dict[str, float]:
    """The lowest temperature and load tested. The centre and the plain B-lives are those there."""
    return {role: float(records[role].min()) for role in settings.factors}


def mildness(settings: Settings, records: pd.DataFrame, levels: Mapping[str, Any] | pd.DataFrame) -> dict[str, Any]:
    """By role: ln life at these `levels` is that at the mildest, plus this times the role's parameter."""
    laws = {
        "temperature": lambda level: 1 / (BOLTZMANN * kelvin(settings, level)),
        "load": lambda level: -np.log(level),
    }
    return {role: laws[role](levels[role]) - laws[role](at) for role, at in mildest(settings, records).items()}


def in_words(settings: Settings, levels: Mapping[str, float]) -> str:
    words = {"temperature": "", "load": "load "}
    return " and ".join(
        f"{words[role]}{show(at)} {settings.units.get(role, '')}".strip() for role, at in levels.items()
    )


def unknown_factors(settings: Settings) -> list[str]:
    """Those whose parameter the study says nothing of."""
    return [role for role in settings.factors if FACTORS[role] not in map(plain_name, settings.priors)]


def separates(settings: Settings, records: pd.DataFrame) -> bool:
    """Whether these records' levels could fix the unknown factors' parameters."""
    unknown = unknown_factors(settings)
    if not unknown or records.empty:
        return not unknown
    columns = np.array([np.asarray(mildness(settings, records, records)[role]) for role in unknown])
    varies = bool((np.ptp(columns, axis=1) > 1e-9).all())
    return varies and (len(unknown) == 1 or abs(np.corrcoef(columns)[0, 1]) < 0.9999)


def check_levels(settings: Settings, records: pd.DataFrame, file: str) -> None:
    for key, use in settings.uses_by_key.items():
        if use.temperature is not None and kelvin(settings, use.temperature) <= 0:
            raise StudyError(f"{key}.temperature is below absolute zero. Check it and units.temperature.")
    if not separates(settings, records):
        unknown = unknown_factors(settings)
        fault = f"has one {unknown[0]} only" if len(unknown) == 1 else "does not vary temperature and load apart"
        raise StudyError(
            f"{file} {fault}, so it cannot show how life changes. Add tests at another level, "
            f"or state what is known, as in `priors: {{{FACTORS[unknown[0]]}: VALUE}}`."
        )
