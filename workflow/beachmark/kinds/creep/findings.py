"""What the report says about a `creep` fit."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import ndtr, softmax

from beachmark.core.analysis import Answer, Findings, Posterior, PredictiveCheck
from beachmark.core.warnings import Caution
from beachmark.kinds.common.cautions import none_failed, outside_tested_range
from beachmark.kinds.common.residuals import normal_scores, residual_checks
from beachmark.kinds.creep import loads
from beachmark.kinds.creep.predictions import coefficient_draws
from beachmark.kinds.creep.settings import Settings
from beachmark.physics.creep.damage import Duty
from beachmark.physics.creep.laws import Zhurkov, log_bessel_factor, log_large_argument_factor
from beachmark.tables import units
from beachmark.tables.output import Table, show

_CHECK_DRAWS = 1000
_FEW_SPARE_RUPTURES = 5


def answers(posterior: Posterior[Settings]) -> list[Answer]:
    settings = posterior.settings
    lives = [
        Answer(f"{name}.{key}", f"{key.upper()} life ({name})") for name in settings.predict for key in ("b10", "b1")
    ]
    if settings.model == "zhurkov":
        return lives or [Answer("lethargy", "Lethargy coefficient", "upper")]
    return lives or [Answer("level", "Larson-Miller parameter at the lowest stress tested")]


def findings(posterior: Posterior[Settings]) -> Findings:
    warnings = [*_thin_data(posterior), *_untested_loads(posterior), *_untested_lives(posterior), *_varying(posterior)]
    return Findings(warnings, _checks(posterior), list(_closed_forms(posterior)))


def _checks(posterior: Posterior[Settings]) -> list[PredictiveCheck]:
    settings, records, rng = posterior.settings, posterior.records, posterior.analysis.rng("predictive check")
    medians = loads.log_lives_of_tests(settings, records, coefficient_draws(posterior, _CHECK_DRAWS))
    z = (np.log(records["life"].to_numpy()) - medians) / posterior.flat("sigma", _CHECK_DRAWS)[:, None]
    scores = normal_scores(ndtr(z), records["failed"].to_numpy(bool), rng)
    advice = "Try the other model, or fit only the tests nearest to service: the mechanism of creep may change."
    against = {"stress": records["stress"] + records["stress_amplitude"], "temperature": records["temperature"]}
    if all(load.nunique() > 1 for load in against.values()):
        # Hot tests are run at low stress, so a misfit can cancel along each load and still grow with life.
        against["the fitted median"] = pd.Series(np.median(medians, axis=0))
    return residual_checks(scores, {name: load.to_numpy() for name, load in against.items()}, rng, advice)


def _thin_data(posterior: Posterior[Settings]) -> Iterator[Caution]:
    settings, ruptures = posterior.settings, posterior.records[posterior.records["failed"]]
    spare = len(ruptures) - len(settings.unknowns)
    if ruptures.empty:
        yield none_failed("No test ruptured", "the priors")
    elif spare <= 0:
        yield Caution(
            "prior",
            "There are no more ruptures than coefficients, so nothing tests the model and the scatter of life "
            "comes from the prior on sigma. Every interval and B-life rests on that prior.",
        )
    elif spare < _FEW_SPARE_RUPTURES:
        yield Caution(
            "few_records",
            f"With only {len(ruptures)} ruptures, the scatter is poorly known and the checks can miss a wrong model.",
        )
    if ruptures["temperature"].nunique() == 1:
        assumed = "time constant" if settings.model == "zhurkov" else "Larson-Miller constant"
        yield Caution(
            "assumption",
            f"All ruptures are at one temperature. Life at any other rests on the {assumed}, which they cannot check.",
        )


def _governing(posterior: Posterior[Settings], duties: list[Duty], load: str) -> np.ndarray:
    """For each duty, the damage-weighted mean and the peak of its stress or temperature, in the user's units."""
    settings = posterior.settings
    law, typical = loads.law_for(settings, posterior.records), np.median(coefficient_draws(posterior), axis=0)
    values = np.array(
        [
            (softmax(duty.log_damage_rates(law, typical)) @ getattr(duty, load), getattr(duty, load).max())
            for duty in duties
        ]
    )
    return units.convert(values, "K", settings.unit(load)) if load == "temperature" else values


def _untested_loads(posterior: Posterior[Settings]) -> Iterator[Caution]:
    settings, records = posterior.settings, posterior.records
    if not settings.predict:
        return
    # A run-out does not show where the curve lies, so it does not widen the range.
    tests = records[records["failed"]] if records["failed"].any() else records
    asked = [loads.duty_of(settings, condition) for condition in settings.predict.values()]
    for load in ("stress", "temperature"):
        tested = _governing(posterior, loads.duties(settings, tests, ramp=settings.ramp), load).round(6)
        governing = _governing(posterior, asked, load).round(6)
        mean, peak = governing[:, 0], governing[:, 1]
        farthest = dict(zip(settings.predict, np.where(peak > np.max(tested), peak, mean).tolist(), strict=True))
        yield from outside_tested_range(f"{load} of the ruptures", farthest, tested, settings.unit(load))


def _untested_lives(posterior: Posterior[Settings]) -> Iterator[Caution]:
    """A stress and a temperature may each have been tested, but never together."""
    longest = posterior.records["life"].max()
    ratios = {name: np.median(posterior.flat(f"{name}.b50")) / longest for name in posterior.settings.predict}
    if beyond := [f"`{name}` ({show(ratio, 3)} times as long)" for name, ratio in ratios.items() if ratio > 1.1]:
        yield Caution(
            "extrapolation",
            f"Extrapolation past the longest test, {show(longest)} {posterior.settings.unit('life')}: "
            f"{', '.join(beyond)}. Other mechanisms may take over there and shorten life; no interval allows for it.",
        )


def _varying(posterior: Posterior[Settings]) -> Iterator[Caution]:
    names = [f"`{name}`" for name, each in posterior.settings.predict.items() if each.cycles or each.history]
    if names and not loads.any_cycle(posterior.records):
        yield Caution(
            "assumption",
            f"The load varies in {', '.join(names)}, but no test cycled. These lives add up creep damage alone: "
            "fatigue, and its interaction with creep, can make them much shorter.",
        )


def _closed_forms(posterior: Posterior[Settings]) -> Iterator[Table]:
    """For checking a hand calculation. No reported life uses these forms."""
    settings, law = posterior.settings, loads.law_for(posterior.settings, posterior.records)
    cycling = {name: condition for name, condition in settings.predict.items() if condition.cycles}
    if not (cycling and isinstance(law, Zhurkov)):
        return
    typical = np.median(coefficient_draws(posterior), axis=0)
    *load, phase = loads.in_kelvin(settings, loads.as_table(list(cycling.values()))).to_numpy().T
    by_stress, by_temperature = law.bessel_arguments(typical, *load)
    # Two cosines of one period add up to a third.
    argument = np.abs(by_stress + by_temperature * np.exp(1j * np.radians(phase)))
    at_mean = law.log_life(typical, *load[:2])
    with np.errstate(over="ignore", divide="ignore"):
        columns = {
            "condition": list(cycling),
            "argument of I0": argument,
            "damage integral": np.exp(
                [loads.duty_of(settings, each).log_life(law, typical) for each in cycling.values()]
            ),
            "Bessel form": np.exp(at_mean - log_bessel_factor(argument)),
            "large-argument form": np.exp(at_mean - log_large_argument_factor(argument)),
        }
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    caption = f"Median life ({settings.unit('life')}) at the median coefficients: the integral and its closed forms."
    yield Table("closed_forms", caption, rows)
