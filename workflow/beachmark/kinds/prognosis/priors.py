"""The priors of the initial flaw, the coefficient and the model error."""

from functools import lru_cache

import numpy as np

from beachmark.core.analysis import Analysis
from beachmark.core.priors import Prior, default_prior
from beachmark.errors import StudyError
from beachmark.kinds.prognosis.settings import Settings
from beachmark.tables import units
from beachmark.tables.output import show

_Z95 = 1.6448536


def material_prior(settings: Settings) -> Prior:
    """Equations 1 and 7 of Sankararaman et al. (2010), as the lognormal with the same median and 90% interval.

    With lognormal properties and their mean and sd integrated out, the log of a new value has Student's distribution.
    """
    material = settings.material
    if material is None:
        return default_prior("uniform", settings.shortest, settings.critical)
    thresholds = np.log(np.array(material.thresholds) * settings.intensity_scale())
    limits = np.log(units.convert(np.array(material.fatigue_limits), settings.unit("stress"), "MPa"))
    centre = 2 * (thresholds.mean() - limits.mean() - np.log(material.geometry_factor)) - np.log(np.pi)
    if not settings.shortest < np.exp(centre) < settings.critical and "flaw" not in settings.priors:
        raise StudyError(
            f"material gives a flaw of {show(np.exp(centre))} {settings.unit('length')}, which is not between the "
            "table's shortest length and `critical_length`. Check its units, or extend the table."
        )
    if not (log_sd := _log_flaw_sd(tuple(thresholds), tuple(limits))):
        raise StudyError("material: the tests have no scatter. Give their own values, or give `priors: {flaw: ...}`.")
    return default_prior("lognormal", centre, log_sd)


@lru_cache(maxsize=4)
def _log_flaw_sd(*properties: tuple[float, ...]) -> float:
    """From each property's logarithms. It is a Monte Carlo sum, and every use of the priors needs it."""
    rng = np.random.default_rng(0)
    scatter = sum(
        2 * np.std(logs, ddof=1) * np.sqrt(1 + 1 / len(logs)) * rng.standard_t(len(logs) - 1, 200_000)
        for logs in properties
    )
    return float(np.quantile(np.abs(scatter), 0.9) / _Z95)


def rough_middle(prior: Prior) -> float:
    return float(prior.quantile(0.5))


def priors(analysis: Analysis[Settings]) -> dict[str, Prior]:
    settings = analysis.settings
    flaw = settings.prior("flaw", material_prior(settings), settings.shortest, settings.critical)
    coefficient = settings.prior("coefficient", default_prior("lognormal", np.log(settings.law.coefficient), 1), 0)
    # Errors of this size add up to about a flaw's length by the last inspection.
    error_scale = rough_middle(flaw) / np.sqrt(analysis.records["cycles"].max())
    error_sd = settings.prior("error_sd", default_prior("normal", 0, error_scale), 0)
    return {"flaw": flaw, "coefficient": coefficient, "error_sd": error_sd}
