"""The priors, and the records as the histories that stan/safe_life.stan integrates over."""

from typing import Any

import numpy as np
import pandas as pd

from beachmark.core.analysis import Analysis, Model
from beachmark.core.priors import Prior, parse_prior
from beachmark.errors import StudyError
from beachmark.kinds.safe_life.parameters import means
from beachmark.kinds.safe_life.service import ONSET_WEIGHTS, pitted_histories, spectrum_of
from beachmark.kinds.safe_life.settings import MEDIANS, SDS, Settings
from beachmark.physics.safe_life.chance import POWERS, Fleets, Frame, Surfaces, quadratic_rule
from beachmark.physics.safe_life.initiation import LEAST_GAMMA, Histories

# The normal distribution's quantiles one sd below the mean, at it, and one sd above.
_ONE_SD = np.array([0.1587, 0.5, 0.8413])


def checked_priors(analysis: Analysis[Settings]) -> dict[str, Prior]:
    """The study's three, and the Wishart prior's margin for each variance."""
    settings = analysis.settings
    if missing := [name for name in MEDIANS if name not in settings.priors]:
        raise StudyError(
            f"priors needs {', '.join(missing)}: inspections alone cannot give an S-N curve. State what tests "
            'found, as in `priors: {beta: "lognormal(-1.2, 0.1)", gamma: "normal(0.75, 0.1)", '
            'endurance_limit: "lognormal(4.7, 0.1)"}`.'
        )
    priors = {name: _median_prior(settings, name) for name in MEDIANS}
    half = settings.scatter.degrees_of_freedom / 2
    for name, variance in zip(SDS, np.diag(settings.scatter.covariance), strict=True):
        priors[name] = Prior("gamma", (half, float(half / variance)), on_square=True)
    return priors


def _median_prior(settings: Settings, name: str) -> Prior:
    return settings.prior(name, parse_prior(settings.priors[name]), lower=LEAST_GAMMA if name == "gamma" else 0.0)


def prior_fleets(settings: Settings, rng: np.random.Generator, count: int) -> Fleets:
    from scipy.stats import wishart

    freedom = settings.scatter.degrees_of_freedom
    covariance = wishart(freedom, np.array(settings.scatter.covariance) / freedom).rvs(count, rng)
    return Fleets(means(*(_median_prior(settings, name).draw(rng, count) for name in MEDIANS)), covariance)


def model(analysis: Analysis[Settings]) -> Model:
    settings, priors = analysis.settings, checked_priors(analysis)
    low, middle, high = means(*(priors[name].quantile(_ONE_SD) for name in MEDIANS))
    spread, covariance = (high - low) / 2, np.array(settings.scatter.covariance)
    frame = Frame.spanning(middle, np.diag(spread**2) + covariance)
    node, projection = quadratic_rule()
    data = {
        f"{name}_prior": priors[name].for_stan(float(priors[name].quantile(0.5)), step, log=name != "gamma")
        for name, step in zip(MEDIANS, spread, strict=True)
    } | {
        "scatter": np.linalg.cholesky(covariance),
        "degrees_of_freedom": settings.scatter.degrees_of_freedom,
        "onsets": len(ONSET_WEIGHTS),
        "onset_weight": ONSET_WEIGHTS,
        "first_power": POWERS[:, 0] + 1,
        "second_power": POWERS[:, 1] + 1,
        "terms": len(POWERS),
        "centre": frame.centre,
        "to_frame": np.linalg.inv(frame.axes),
        "nodes": len(node),
        "node": node.T,
        "projection": projection,
    }
    data |= _states(settings, analysis.records, Surfaces(spectrum_of(settings), frame))
    return Model("safe_life", data, priors, metric="dense_e")


def _states(settings: Settings, records: pd.DataFrame, surfaces: Surfaces) -> dict[str, Any]:
    """Equal records are merged, and sorted so that the order of rows cannot matter."""
    merged = records.groupby(["depth", "age", "cracked", "last_sound"]).size().reset_index(name="count")
    latest = merged.assign(until=merged["age"])
    earlier = merged.assign(until=merged["last_sound"])[merged["last_sound"] > 0]
    states = pd.concat([latest, earlier], keys=["latest", "earlier"]).sort_values("depth", kind="stable")
    number = pd.Series(np.arange(len(states)) + 1, states.index)
    clean, pitted = states[states["depth"] == 0], states[states["depth"] > 0]
    surface = [surfaces(Histories(clean["until"].to_numpy()))]
    if len(pitted):
        columns = (pitted[column].to_numpy() for column in ("until", "age", "depth"))
        surface.append(surfaces(pitted_histories(settings, *columns)))
    histories = np.where(states["depth"] > 0, len(ONSET_WEIGHTS), 1)
    return {
        "clean": len(clean),
        "pitted": len(pitted),
        "surface": np.concatenate(surface),
        "side": np.repeat(np.where(states["cracked"], 1.0, -1.0), histories),
        "records": len(merged),
        "state": [int(number["latest", row]) for row in merged.index],
        "earlier_state": [int(number.get(("earlier", row), len(states) + 1)) for row in merged.index],
        "count": merged["count"].to_numpy(float),
    }
