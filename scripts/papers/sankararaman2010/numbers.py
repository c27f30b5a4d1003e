"""Table 2, in the paper's units: mm, and 1e-13 m per cycle."""

import numpy as np

from beachmark.kinds.prognosis.priors import priors
from beachmark.report.study_fits import StudyFits

ANALYSIS = "cylinder"
_LEVELS = (np.arange(20_000) + 0.5) / 20_000


def _moments(flaw: np.ndarray, coefficient: np.ndarray, error_sd: np.ndarray) -> dict[str, float]:
    """The error has no mean, so its sd is the root mean square of `error_sd`."""
    return {
        "flaw.mean": flaw.mean(),
        "flaw.sd": flaw.std(),
        "coefficient.mean": coefficient.mean() / 1e-13,
        "coefficient.sd": coefficient.std() / 1e-13,
        "error.sd": np.sqrt(np.mean(error_sd**2)),
    }


def table2(results: StudyFits) -> dict[str, dict[str, float]]:
    posterior = results[ANALYSIS]
    truth, settings, chosen = posterior.analysis.truth, posterior.settings, priors(posterior.analysis)
    true = _moments(**{name: np.array([value]) for name, value in truth.items()})
    spread = true["coefficient.mean"] * np.sqrt(np.expm1(settings.scatter.log_coefficient_sd**2))
    return {
        "true": true | {"flaw.sd": settings.flaw_sd, "coefficient.sd": spread},
        "prior": _moments(**{name: prior.quantile(_LEVELS) for name, prior in chosen.items()}),
        "posterior": _moments(**{name: posterior.flat(name) for name in chosen}),
    }
