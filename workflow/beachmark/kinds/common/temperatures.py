"""A study's temperatures, as the laws of thermal activation take them."""

from typing import Any

import numpy as np

from beachmark.core.settings import AnalysisSettings
from beachmark.tables import units


def kelvin(settings: AnalysisSettings, temperature: Any, *, difference: bool = False) -> np.ndarray:
    return units.convert(np.asarray(temperature, dtype=float), settings.unit("temperature"), "K", difference=difference)
