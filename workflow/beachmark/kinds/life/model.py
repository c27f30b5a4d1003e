"""Priors and Stan data for `life`."""

import math
from dataclasses import replace
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from beachmark.core.analysis import Analysis, Model, Posterior
from beachmark.core.priors import Prior, default_prior
from beachmark.kinds.common.updating import check_stages
from beachmark.kinds.life.condensing import condensed
from beachmark.kinds.life.records import group_index, group_names, is_failure, last_seen
from beachmark.kinds.life.settings import Settings
from beachmark.physics.life_distributions import LifeDistribution

_FAMILY_CODES = {"normal": 1, "lognormal": 2, "weibull": 3}


def priors(analysis: Analysis[Settings]) -> dict[str, Prior]:
    """The defaults follow the oldest age in the records; docs/life.md gives their reasons."""
    settings, life = analysis.settings, analysis.settings.life
    oldest = float(last_seen(analysis.records).max())
    centre, spread = {
        "weibull": (("lognormal", math.log(oldest), 3), ("lognormal", 0.5, 1)),
        "lognormal": (("normal", math.log(oldest), 3), ("lognormal", -0.5, 1)),
        "normal": (("normal", oldest, 10 * oldest), ("lognormal", math.log(oldest / 3), 1.5)),
    }[life.name]
    chosen = {
        life.centre: settings.prior(life.centre, default_prior(*centre), lower=0 if life.extreme else -math.inf),
        life.spread: settings.prior(life.spread, default_prior(*spread), lower=0),
    }
    if "variance" in settings.priors:
        chosen[life.spread] = replace(settings.prior("variance", chosen[life.spread], lower=0), on_square=True)
    if settings.grouped:
        scale = 1.0 if life.logarithmic else oldest / 2
        chosen["group_sd"] = settings.prior("group_sd", default_prior("normal", 0, scale), lower=0)
    return chosen


def model(analysis: Analysis[Settings]) -> Model:
    check_stages(analysis.settings.update, len(stages(analysis.records)))
    return _model(analysis, analysis.records)


def stages(records: pd.DataFrame) -> list[int]:
    """The records after which there is something to fit."""
    return sorted(set(records["record"][last_seen(records) > 0]))


def refits(posterior: Posterior[Settings]) -> dict[str, Model]:
    """Bayes' rule makes the posterior after k updates the same as one fit to the first k records."""
    if posterior.settings.update != "record_by_record":
        return {}
    records = posterior.records
    return {
        str(stage): _model(posterior.analysis, records[records["record"] <= stage]) for stage in stages(records)[:-1]
    }


def _model(analysis: Analysis[Settings], records: pd.DataFrame) -> Model:
    settings, life, chosen = analysis.settings, analysis.settings.life, priors(analysis)
    records = records.assign(group=group_index(analysis.records)[records.index] if settings.grouped else 0)
    records = condensed(life, _merged_by_type(records[last_seen(records) > 0]))
    anchor_age, anchor_z, _ = _anchor(life, records)
    width = 0.5 if life.logarithmic else float(last_seen(records).max()) / 4
    data: dict[str, Any] = {
        "family": _FAMILY_CODES[life.name],
        "n": np.bincount(records["type"], minlength=4),
        # The open end of a censored record is never used, but Stan's data must be finite.
        "after": life.working(np.where(records["after"] > 0, records["after"], records["by"])),
        "by": life.working(last_seen(records)),
        "count": records["count"].to_numpy(float),
        "anchor_age": anchor_age,
        "anchor_z": anchor_z,
        "reach": _reach(life, records, chosen[life.centre], anchor_age),
        "centre_prior": chosen[life.centre].for_stan(1.0, log=life.extreme),
        "spread_prior": chosen[life.spread].for_stan(1 / width if life.extreme else width, 0.5, log=True),
    }
    if settings.grouped:
        data |= _group_data(life, records, len(group_names(analysis.records)))
        data["group_sd_prior"] = chosen["group_sd"].for_stan(width / 2, width / 4)
    return Model(settings.programs()[0], data, chosen, rename={"centre": life.centre, "spread": life.spread})


def _merged_by_type(records: pd.DataFrame) -> pd.DataFrame:
    """Identical records as one, in the order that life_log_likelihood takes, whatever the file's order."""
    after, by = records["after"], records["by"]
    types = np.select([after == by, after == 0, np.isinf(by)], [0, 1, 2], 3)
    return records.assign(type=types).groupby(["type", "after", "by", "group"], as_index=False)["count"].sum()


def _anchor(life: LifeDistribution, records: pd.DataFrame) -> tuple[float, float, float]:
    """An age on the working scale, roughly the standardised life there, and roughly that estimate's precision.

    These only steer the sampler. Any values give the same posterior.
    """
    count, failure = records["count"].to_numpy(), is_failure(records)
    ages = life.working(last_seen(records))
    failures = count[failure].sum()
    if failures == 0:
        anchor, fraction = ages.max(), 0.3 / (count.sum() + 1)
    elif failure.all() and (records["after"] == 0).all():
        anchor, fraction = ages.min(), 1 - 0.3 / (count.sum() + 1)
    else:
        # Those found failed at an inspection failed before it; about half of the rest failed before their mean age.
        anchor = np.average(ages[failure], weights=count[failure])
        before = np.where(records["after"] == 0, 1.0, 0.5)[failure] @ count[failure]
        fraction = min(before / (failures + count[~failure & (ages >= anchor - 1e-9)].sum()), 0.9)
    z = math.log(-math.log1p(-fraction)) if life.extreme else NormalDist().inv_cdf(fraction)
    dated = count[failure & (records["after"] > 0)].sum()
    return float(anchor), z, float(dated + (failures - dated) * (1 - failures / count.sum()))


def _reach(life: LifeDistribution, records: pd.DataFrame, prior: Prior, anchor_age: float) -> float:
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


def _group_data(life: LifeDistribution, records: pd.DataFrame, groups: int) -> dict[str, Any]:
    anchors = np.zeros((groups, 3))
    for group, own in records.groupby("group"):
        anchors[group] = _anchor(life, own)
    return {
        "groups": groups,
        "group": records["group"].to_numpy() + 1,
        "group_anchor_age": anchors[:, 0],
        "group_anchor_z": anchors[:, 1],
        "group_information": anchors[:, 2],
    }
