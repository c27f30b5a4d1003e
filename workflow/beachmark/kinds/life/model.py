"""Stan's data for `life`, as stan/functions/life_data.stan and life_full_data.stan define them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from beachmark.core.analysis import Analysis, Model, Posterior
from beachmark.core.priors import Prior, default_prior
from beachmark.errors import StudyError
from beachmark.kinds.common.updating import check_stages
from beachmark.kinds.life import steering
from beachmark.kinds.life.condensing import ALIKE, condensed
from beachmark.kinds.life.population import PIVOT
from beachmark.kinds.life.priors import HAZARD, priors
from beachmark.kinds.life.records import group_names, is_failure, last_seen, mode_prefixes
from beachmark.kinds.life.settings import FACTORS, Settings
from beachmark.kinds.life.terms import OTHER_MODE, PIECE, PIECES, states_of, terms_of

_FAMILY_CODES = {"normal": 1, "lognormal": 2, "weibull": 3}
# Stands for the centre's prior where the accumulated hazard has one.
_ANY_CENTRE = default_prior("uniform", -1e300, 1e300)
# The density at a failure can be unbounded as the threshold nears it.
_NEAREST_THRESHOLD = 0.999
_ANCHOR = OTHER_MODE + 1


def model(analysis: Analysis[Settings]) -> Model:
    check_stages(analysis.settings.update, len(stages(analysis.records)))
    return _model(analysis, np.ones(len(analysis.records), dtype=bool))


def checked_priors(analysis: Analysis[Settings]) -> dict[str, Prior]:
    check_stages(analysis.settings.update, len(stages(analysis.records)))
    chosen = priors(analysis)
    if analysis.settings.threshold:
        _threshold(chosen["threshold"], analysis.records)
    return chosen


def stages(records: pd.DataFrame) -> list[int]:
    """The records after which there is something to fit."""
    return sorted(set(records["record"][last_seen(records) > 0]))


def refits(posterior: Posterior[Settings]) -> dict[str, Model]:
    """Bayes' rule makes the posterior after k updates the same as one fit to the first k records."""
    if posterior.settings.update != "record_by_record":
        return {}
    record = posterior.records["record"].to_numpy()
    return {str(stage): _model(posterior.analysis, record <= stage) for stage in stages(posterior.records)[:-1]}


def _model(analysis: Analysis[Settings], fitted: np.ndarray) -> Model:
    settings, life, records = analysis.settings, analysis.settings.life, analysis.records
    chosen, prefixes = priors(analysis, records[fitted]), mode_prefixes(records)
    states = states_of(settings, records)[fitted]
    states = states.groupby([key for key in states if key != "count"], as_index=False)["count"].sum()
    terms = _merged(settings, terms_of(states, len(prefixes)))
    groups = len(group_names(records)) if settings.grouped else 0
    anchors = _anchors(settings, states, len(prefixes), groups)
    anchors = _for_few_failures(settings, states, anchors, [prefix + HAZARD in chosen for prefix in prefixes])
    table = pd.concat([terms, anchors.drop(columns=["z", "information", "bounded", "log_width"])], ignore_index=True)
    data = _term_data(settings, table, len(prefixes)) | _mode_data(settings, states, anchors, chosen, prefixes)
    data["anchor"] = len(terms) + 1 + np.arange(len(prefixes))
    rename = {"centre": life.centre, "spread": life.spread}
    if settings.programs() == ("life",):
        return Model("life", data, chosen, rename)
    data |= _option_data(settings, states, table, chosen, prefixes) | _cell_data(
        settings, table, anchors[len(prefixes) :], groups
    )
    return Model("life_full", data, chosen, rename, metric="diag_e" if groups > 5 else "dense_e", scalars=True)


def _merged(settings: Settings, terms: pd.DataFrame) -> pd.DataFrame:
    """Identical terms as one, in the order of their types, and then the pieces of spans as they stand."""
    whole = terms[terms["type"] < PIECE].groupby([*ALIKE, "after", "by"], as_index=False)["count"].sum()
    return pd.concat(
        [
            condensed(settings.life, whole, threshold=settings.threshold),
            terms.loc[terms["type"] >= PIECE, whole.columns],
        ]
    )


def _of_mode(states: pd.DataFrame, mode: int) -> pd.DataFrame:
    """As one mode sees them: a failure by another is a survivor."""
    own = states[last_seen(states) > 0]
    other = own["mode"] != mode
    return own.assign(after=own["after"].mask(other, last_seen(own)), by=own["by"].mask(other, np.inf))


def _anchors(settings: Settings, states: pd.DataFrame, modes: int, groups: int) -> pd.DataFrame:
    """A term that counts for nothing, for each mode and then for each mode in each group."""
    life, rows, seen = settings.life, [], [_of_mode(states, mode) for mode in range(modes)]
    for mode, group in (*((mode, None) for mode in range(modes)), *np.ndindex(modes, groups)):
        own = seen[mode] if group is None else seen[mode][seen[mode]["group"] == group]
        known, own = not own.empty, seen[mode] if own.empty else own
        age, z, information = steering.anchor(life, own)
        typical = own[is_failure(own)] if is_failure(own).any() else own.nsmallest(1, list(FACTORS))
        row = {"mode": mode, "group": group or 0, "after": life.age(age), "by": life.age(age), "z": z}
        row |= {role: np.average(typical[role], weights=typical["count"]) for role in FACTORS}
        log_width = steering.log_width(life, own) if settings.group_spread == "own" else 0.0
        if settings.group_spread == "own" and group is None:
            at_pivot = life.age(age + (steering.standard_life(life, PIVOT) - z) * np.exp(log_width))
            at_pivot = max(at_pivot, states["by"].min()) if settings.threshold else at_pivot
            row |= {"after": at_pivot, "by": at_pivot, "z": 0.0}
        rows.append(
            row
            | {
                "information": information * known,
                "bounded": float(known and not is_failure(own).any()),
                "log_width": log_width,
            }
        )
    return pd.DataFrame(rows).assign(type=_ANCHOR, count=0.0, sign=0.0, exposed=False)


def _for_few_failures(settings: Settings, states: pd.DataFrame, anchors: pd.DataFrame, few: list[bool]) -> pd.DataFrame:
    """There the program finds its own anchor, and needs each group's effect before it has placed the centre."""
    anchors, served = anchors.copy(), states["count"][states["after"] > 0].sum()
    for mode in np.flatnonzero(few):
        failures = states["count"][is_failure(states) & (states["mode"] == mode)].sum()
        anchors.loc[mode, "z"] = steering.standard_life(settings.life, -np.expm1(-min((failures + 0.7) / served, 2)))
        anchors.loc[anchors["mode"] == mode, ["information", "bounded"]] = 0.0
    return anchors


def _term_data(settings: Settings, terms: pd.DataFrame, modes: int) -> dict[str, Any]:
    count, ages = (terms["count"] * terms["sign"]).to_numpy(), last_seen(terms)
    return {
        "family": _FAMILY_CODES[settings.life.name],
        "terms": len(terms),
        "n": np.bincount(terms["type"], minlength=4)[:4],
        # The open end of a censored term is never used, but Stan's data must be finite.
        "after": settings.life.working(np.where(terms["after"] > 0, terms["after"], ages.min())),
        "by": settings.life.working(ages),
        "count": count,
        "modes": modes,
        "exposure": np.array(
            [count * (terms["exposed"] & (terms["mode"] == mode)).to_numpy() for mode in range(modes)]
        ),
    }


def _rough_width(settings: Settings, states: pd.DataFrame) -> float:
    return 0.5 if settings.life.logarithmic else float(last_seen(states).max()) / 4


def _mode_data(
    settings: Settings, states: pd.DataFrame, anchors: pd.DataFrame, chosen: Mapping[str, Prior], prefixes: list[str]
) -> dict[str, Any]:
    life, width = settings.life, _rough_width(settings, states)
    centres = [chosen.get(prefix + life.centre) for prefix in prefixes]
    ages = life.working(anchors["by"].to_numpy())
    reach = [
        steering.reach(life, _of_mode(states, mode), each, ages[mode]) if each else 0.0
        for mode, each in enumerate(centres)
    ]
    return {
        "centre_prior": [(each or _ANY_CENTRE).for_stan(1.0, log=life.extreme) for each in centres],
        "spread_prior": [
            chosen[prefix + life.spread].for_stan(1 / width if life.extreme else width, 0.5, log=True)
            for prefix in prefixes
        ],
        "hazard_rate": [
            0.0 if each else chosen[prefix + HAZARD].arguments[0]
            for each, prefix in zip(centres, prefixes, strict=True)
        ],
        "anchor_z": anchors["z"].to_numpy()[: len(prefixes)],
        "reach": reach,
        "side": np.sign(reach).astype(int),
    }


def _option_data(
    settings: Settings, states: pd.DataFrame, terms: pd.DataFrame, chosen: Mapping[str, Prior], prefixes: list[str]
) -> dict[str, Any]:
    width = _rough_width(settings, states)
    span = {role: float(np.ptp(states[role])) or 1.0 for role in FACTORS}
    # Stan's names for how many there are and for their priors; and the parameter, with its start and step.
    options = {
        ("energies", "energy_prior"): ("activation_energy", 1 / span["temperature"], 0.5 / span["temperature"]),
        ("exponents", "exponent_prior"): ("load_exponent", 1 / span["load"], 0.5 / span["load"]),
        ("group_sds", "group_sd_prior"): ("group_sd", width / 2, width / 4),
        ("spread_sds", "spread_sd_prior"): ("group_spread_sd", 0.25, 0.125),
    }
    rows = {
        keys: [chosen[prefix + name].for_stan(*placing) for prefix in prefixes if prefix + name in chosen]
        for keys, (name, *placing) in options.items()
    }
    rows["thresholds", "threshold_prior"] = [_threshold(chosen["threshold"], states)] if settings.threshold else []
    data: dict[str, Any] = {key: len(each) for (key, _), each in rows.items()}
    data |= {key: np.reshape(each, (-1, 10)) for (_, key), each in rows.items()}
    span_count = terms["count"][terms["type"] == PIECE].to_numpy()[::PIECES]
    data |= {"spans": len(span_count), "pieces": PIECES, "span_count": span_count}
    return (
        data
        | {"mode": terms["mode"].to_numpy(int) + 1}
        | {key: terms[role].to_numpy(float) for key, role in (("coldness", "temperature"), ("lightness", "load"))}
    )


def _threshold(prior: Prior, states: pd.DataFrame) -> list[float]:
    first = float(states["by"].min())
    try:
        cut = prior.within(upper=_NEAREST_THRESHOLD * first)
    except ValueError:
        raise StudyError(f"priors.threshold allows no age before the first failure, at {first:g}. Lower it.") from None
    low, high = cut.support
    return cut.for_stan(0.2 * low + 0.8 * high, (high - low) / 4)


def _cell_data(settings: Settings, terms: pd.DataFrame, anchors: pd.DataFrame, groups: int) -> dict[str, Any]:
    return {
        "cells": len(anchors),
        "cell": (terms["mode"] * groups + terms["group"]).to_numpy(int) + 1,
        "cell_mode": anchors["mode"].to_numpy(int) + 1,
        "pivot_z": steering.standard_life(settings.life, PIVOT),
        "cell_anchor": len(terms) - len(anchors) + 1 + np.arange(len(anchors)),
        "cell_anchor_z": anchors["z"].to_numpy(float),
    } | {f"cell_{key}": anchors[key].to_numpy(float) for key in ("log_width", "information", "bounded")}
