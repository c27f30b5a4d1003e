"""Rough estimates from one mode's terms. They only steer the sampler: any values give the same posterior."""

import math
from statistics import NormalDist

import numpy as np
import pandas as pd

from beachmark.core.priors import Prior
from beachmark.kinds.life.records import is_failure, last_seen
from beachmark.physics.life_distributions import LifeDistribution

_SHAPES = np.geomspace(0.2, 40, 60)


def standard_life(life: LifeDistribution, fraction: float) -> float:
    """Without scipy, which is slow to import."""
    return math.log(-math.log1p(-fraction)) if life.extreme else NormalDist().inv_cdf(fraction)


def anchor(life: LifeDistribution, records: pd.DataFrame) -> tuple[float, float, float]:
    """An age on the working scale, roughly the standardised life there, and roughly that estimate's precision."""
    count, failure = records["count"].to_numpy(), is_failure(records)
    ages = life.working(last_seen(records))
    failures = count[failure].sum()
    if failures == 0:
        age, fraction = ages.max(), 0.3 / (count.sum() + 1)
    elif failure.all() and (records["after"] == 0).all():
        age, fraction = ages.min(), 1 - 0.3 / (count.sum() + 1)
    else:
        # Those found failed at an inspection failed before it; about half of the rest failed before their mean age.
        age = np.average(ages[failure], weights=count[failure])
        before = np.where(records["after"] == 0, 1.0, 0.5)[failure] @ count[failure]
        fraction = min(before / (failures + count[~failure & (ages >= age - 1e-9)].sum()), 0.9)
    dated = count[failure & (records["after"] > 0)].sum()
    return float(age), standard_life(life, fraction), float(dated + (failures - dated) * (1 - failures / count.sum()))


def reach(life: LifeDistribution, records: pd.DataFrame, prior: Prior, anchor_age: float) -> float:
    """As stan/functions/life_data.stan defines it."""
    edge = math.exp(anchor_age) if life.extreme else anchor_age
    if not is_failure(records).any() and prior.support[1] > edge:
        side, open_side = 1, prior.within(lower=edge)
    elif (records["after"] == 0).all() and prior.support[0] < edge:
        side, open_side = -1, prior.within(upper=edge)
    else:
        return 0.0
    ends = open_side.quantile([0.25, 0.75])
    spread = float(np.ptp(np.log(ends) if life.extreme else ends)) / 2
    return side * spread if math.isfinite(spread) else 0.0


def log_width(life: LifeDistribution, records: pd.DataFrame) -> float:
    """From the Weibull profile likelihood, with every failure at the middle of its span."""
    count, failure = records["count"].to_numpy(), is_failure(records)
    ages = np.log(np.where(failure, (records["after"] + records["by"]) / 2, records["after"]))
    ages, failures = ages - ages.max(), count[failure].sum()
    profile = failures * np.log(_SHAPES / (np.exp(np.outer(_SHAPES, ages)) @ count)) + _SHAPES * (
        ages @ (count * failure)
    )
    width = 1 / _SHAPES[np.argmax(profile - (np.log(_SHAPES) - 0.5) ** 2 / 2)]
    if life.extreme:
        return math.log(width)
    # The lognormal that has the same slope at the anchor.
    z, normal = anchor(life, records)[1], NormalDist()
    return math.log(width * normal.pdf(z) / (normal.cdf(-z) * -math.log(normal.cdf(-z))))
