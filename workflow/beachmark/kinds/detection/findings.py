"""What the report says about a detection curve."""

from collections.abc import Iterator

import numpy as np

from beachmark.core.analysis import Answer, Findings, Pointwise, Posterior, PredictiveCheck
from beachmark.kinds.common.cautions import outside_tested_range
from beachmark.kinds.common.residuals import normal_scores, scatter_p_value, trend_p_value
from beachmark.kinds.detection.model import Responses, responses
from beachmark.kinds.detection.settings import Settings
from beachmark.physics.detection import link_probability
from beachmark.tables.output import show

# MIL-HDBK-1823A's least numbers of cracks, for hits and misses and for signals.
_ENOUGH_HITS_AND_MISSES, _ENOUGH_SIGNALS = 60, 40
_DRAWS = 1000


def answers(posterior: Posterior[Settings]) -> list[Answer]:
    chances = [
        Answer(f"{name}.probability", f"Chance of finding {show(crack.length)} {posterior.settings.unit('length')}")
        for name, crack in posterior.settings.predict.items()
    ]
    return [Answer("a90", "a90 (its bound is a90/95)", "upper"), Answer("a50", "a50", "upper"), *chances]


def findings(posterior: Posterior[Settings]) -> Findings:
    return Findings(list(_warnings(posterior)), _checks(posterior))


def _warnings(posterior: Posterior[Settings]) -> Iterator[str]:
    settings, records = posterior.settings, posterior.records
    lengths = {"a50": float(np.median(posterior.flat("a50"))), "a90/95": np.quantile(posterior.flat("a90"), 0.95)}
    lengths |= {name: crack.length for name, crack in settings.predict.items()}
    yield from outside_tested_range("lengths", lengths, records["length"], settings.unit("length"))
    if len(records) < (enough := _ENOUGH_SIGNALS if settings.signal else _ENOUGH_HITS_AND_MISSES):
        yield f"There are {len(records)} cracks, and MIL-HDBK-1823A asks for at least {enough} in such a trial."
    found, missed = records["length"][records["detected"]], records["length"][~records["detected"]]
    if not settings.signal and missed.max() <= found.min():
        yield "Every miss is shorter than every hit, so the curve's steepness, and with it a90, rests on the prior."
    for end, key in (("min", "floor"), ("max", "saturation")) if settings.signal else ():
        extreme = records["signal"].agg(end)
        if getattr(settings.signal, key) is None and (ties := (records["signal"] == extreme).sum()) > 2:
            yield f"{ties} signals equal {show(extreme)}. If that is the instrument's limit, give it as `signal.{key}`."


def _standardised(posterior: Posterior[Settings], seen: Responses, most: int | None) -> tuple[np.ndarray, np.ndarray]:
    """Each level as a standard error, by draw and crack, and the signal's sd by draw."""
    a50, sigma, slope = (posterior.flat(name, most)[:, None] for name in ("a50", "sigma", "slope"))
    return (seen.level / slope - seen.x + posterior.settings.scaled(a50)) / sigma, slope * sigma


def _checks(posterior: Posterior[Settings]) -> list[PredictiveCheck]:
    seen, rng, link = responses(posterior.analysis), posterior.analysis.rng("check"), posterior.settings.link
    z, _ = _standardised(posterior, seen, _DRAWS)
    # A response below its bound is the mirror image of a run-out.
    mirror = np.where(seen.side > 0, -1, 1)
    scores = mirror * normal_scores(link_probability(mirror * z, link), seen.side == 0, rng)
    replicated = rng.standard_normal(scores.shape)
    advice = f"Try another `length_scale` or `{'signal.scale' if posterior.settings.signal else 'link'}`."
    return [
        PredictiveCheck("Trend of the residuals with length", trend_p_value(scores, replicated, seen.x), advice),
        PredictiveCheck("Change of scatter with length", scatter_p_value(scores, replicated, seen.x), advice),
        PredictiveCheck(
            "The most surprising miss or weak signal",
            float(np.mean(replicated.min(axis=1) <= scores.min(axis=1))),
            "The inspection may miss some cracks of any length, which this curve cannot show. Do not rely on a90.",
        ),
    ]


def pointwise(posterior: Posterior[Settings]) -> Pointwise:
    from scipy.special import log_expit, log_ndtr

    settings, seen = posterior.settings, responses(posterior.analysis)
    z, signal_sd = _standardised(posterior, seen, None)
    observed = posterior.records["signal" if settings.signal else "detected"].to_numpy(float)
    # A density in the signal itself, so that fits on the two scales can be compared.
    stretch = observed if settings.signal and settings.signal.scale == "log" else 1.0
    density = -(z**2 + np.log(2 * np.pi)) / 2 - np.log(signal_sd * stretch)
    bounded = (log_expit if settings.link == "logit" else log_ndtr)(seen.side * z)
    log_lik = np.where(seen.side == 0, density, bounded)
    return Pointwise(log_lik.reshape(*posterior.draws["a50"].shape, -1), observed)
