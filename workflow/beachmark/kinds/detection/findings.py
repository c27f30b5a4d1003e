"""What the report says about a detection curve."""

from collections.abc import Iterator

import numpy as np

from beachmark.core.analysis import Answer, Findings, Posterior, PredictiveCheck
from beachmark.core.draws import joined
from beachmark.core.warnings import Caution
from beachmark.kinds.common.cautions import outside_tested_range
from beachmark.kinds.common.residuals import normal_scores, scatter_p_value, trend_p_value
from beachmark.kinds.detection.model import responses, standardised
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


def _warnings(posterior: Posterior[Settings]) -> Iterator[Caution]:
    settings, records = posterior.settings, posterior.records
    lengths = {"a50": float(np.median(posterior.flat("a50"))), "a90/95": np.quantile(posterior.flat("a90"), 0.95)}
    lengths |= {name: crack.length for name, crack in settings.predict.items()}
    yield from outside_tested_range("lengths", lengths, records["length"], settings.unit("length"))
    if len(records) < (enough := _ENOUGH_SIGNALS if settings.signal else _ENOUGH_HITS_AND_MISSES):
        yield Caution(
            "few_records",
            f"There are {len(records)} cracks, and MIL-HDBK-1823A asks for at least {enough} in such a trial.",
        )
    found, missed = records["length"][records["detected"]], records["length"][~records["detected"]]
    if not settings.signal and missed.max() <= found.min():
        yield Caution(
            "prior",
            "Every miss is shorter than every hit, so the curve's steepness, and with it a90, rests on the prior.",
        )
    for end, key in (("min", "floor"), ("max", "saturation")) if settings.signal else ():
        extreme = records["signal"].agg(end)
        if getattr(settings.signal, key) is None and (ties := (records["signal"] == extreme).sum()) > 2:
            yield Caution(
                "assumption",
                f"{ties} signals equal {show(extreme)}. If that is the instrument's limit, give it as `signal.{key}`.",
            )


def _checks(posterior: Posterior[Settings]) -> list[PredictiveCheck]:
    seen, rng, link = responses(posterior.analysis), posterior.analysis.rng("check"), posterior.settings.link
    z = standardised(posterior.settings, seen, joined(posterior.draws, _DRAWS))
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
