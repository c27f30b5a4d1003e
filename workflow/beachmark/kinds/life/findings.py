"""What the report says about a `life` fit."""

from collections.abc import Iterator

import numpy as np

from beachmark.core.analysis import B_LIVES, Answer, Findings, Posterior, PredictiveCheck
from beachmark.core.draws import quantile_cells
from beachmark.core.warnings import Caution
from beachmark.engines.interface import Draws
from beachmark.kinds.common.cautions import all_failed_when_first_seen, none_failed, past_oldest_age, rarer_than_one_in
from beachmark.kinds.life.checks import failure_counts
from beachmark.kinds.life.fleet import Population
from beachmark.kinds.life.model import stages
from beachmark.kinds.life.records import is_failure, last_seen
from beachmark.kinds.life.settings import Settings
from beachmark.tables.output import Table


def answers(posterior: Posterior[Settings]) -> list[Answer]:
    settings = posterior.settings
    leading = [Answer("b10", "B10 life"), Answer("b1", "B1 life")]
    if settings.grouped:
        leading.append(Answer("new_group.b10", "B10 life of one new group"))
    for name, condition in settings.predict.items():
        leading.append(
            Answer(f"{name}.further_failures", f"Further failures by age {condition.age:g} ({name})", "upper")
        )
    return leading


def findings(posterior: Posterior[Settings]) -> Findings:
    advice = "Try another distribution, or look for a second mode of failure."
    if not posterior.settings.grouped:
        advice = f"The intervals are probably too narrow. If engines or batches differ, name a `group` column. {advice}"
    check = PredictiveCheck("Failures counted against failures expected", failure_counts(posterior).p_value, advice)
    tables = [_updating(posterior)] if posterior.settings.update == "record_by_record" else []
    return Findings([*_thin_data(posterior), *_extrapolations(posterior)], [check], tables)


def _thin_data(posterior: Posterior[Settings]) -> Iterator[Caution]:
    records = posterior.records
    ages = np.unique(records[["after", "by"]])
    if not is_failure(records).any():
        yield none_failed("No part has failed")
    elif (records["after"] == 0).all():
        yield all_failed_when_first_seen("failed")
    elif np.sum((ages > 0) & np.isfinite(ages)) == 1:
        yield Caution(
            "prior",
            f"All records are at one age, so the {posterior.settings.life.spread} is unidentified. "
            "Any life away from that age rests on its prior. Add records at another age.",
        )


def _extrapolations(posterior: Posterior[Settings]) -> Iterator[Caution]:
    records, settings = posterior.records, posterior.settings
    oldest, parts = last_seen(records).max(), records["count"].sum()
    ages = {name: condition.age for name, condition in settings.predict.items()}
    lives = [*B_LIVES, *["new_group.b10"] * settings.grouped]
    yield from past_oldest_age(posterior, oldest, lives, ages, "depends on the distribution chosen")
    if rarer := rarer_than_one_in(parts):
        yield Caution(
            "extrapolation",
            f"Extrapolation into the tail: {', '.join(rarer).upper()}. The records hold only {parts:.0f} parts, "
            "too few to see failures so rare.",
            about=rarer,
        )
    if np.quantile(posterior.flat("b1"), 0.05) < 0:
        yield Caution(
            "misfit",
            "This normal distribution gives some parts a negative life, so its low B-lives mean nothing. Use weibull or"
            " lognormal.",
        )


def draws_by_stage(posterior: Posterior[Settings]) -> dict[int, Draws]:
    """The posterior after each record, of those stages that passed the gate."""
    return {int(stage): draws for stage, draws in posterior.refits.items()} | {
        stages(posterior.records)[-1]: posterior.draws
    }


def _updating(posterior: Posterior[Settings]) -> Table:
    rows = []
    for stage, draws in draws_by_stage(posterior).items():
        fleet = Population.of(posterior.settings.life, draws)
        cells = quantile_cells(fleet.b_life(B_LIVES["b1"]), "b1") | quantile_cells(fleet.b_life(B_LIVES["b10"]), "b10")
        rows.append({"records": stage, **cells, "unit": posterior.settings.unit("age")})
    return Table("updating", "B1 and B10 after each record, in the file's order.", rows)
