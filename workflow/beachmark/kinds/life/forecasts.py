"""Failures to come among the parts still in service."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from beachmark.core.analysis import Posterior
from beachmark.core.draws import QUANTILES
from beachmark.kinds.life.acceleration import mildness
from beachmark.kinds.life.fleet import Fleet
from beachmark.kinds.life.population import Life
from beachmark.kinds.life.records import in_service
from beachmark.kinds.life.rounding import rounded_ages
from beachmark.kinds.life.settings import Condition, Settings
from beachmark.kinds.life.terms import SETTING
from beachmark.tables.output import Table

# States taken at a time, to keep draws × states in memory.
_BATCH = 500
_RANKING_DRAWS, _PARTS_SHOWN = 1000, 10


def _at_risk(fleet: Fleet, condition: Condition) -> pd.DataFrame:
    """The states of the parts that will run on, with `state` numbering those that are alike."""
    states = fleet.states[in_service(fleet.records)]
    if condition.age:
        states = states[states["after"] < condition.age]
    if condition.group is not None:
        states = states[states["group"] == fleet.groups.index(condition.group)]
    ages = rounded_ages(fleet, states["after"].to_numpy())
    states = states.assign(after=np.minimum(ages, condition.age or np.inf))
    return states.assign(state=states.groupby(["after", *SETTING]).ngroup())


def _chances(fleet: Fleet, condition: Condition, at_risk: pd.DataFrame) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """In batches: how many parts are in each state, and by draw the chance that one of them fails."""
    states = at_risk.groupby("state").agg({"count": "sum"} | dict.fromkeys(["after", *SETTING], "first"))
    for start in range(0, len(states), _BATCH):
        batch = states[start : start + _BATCH]
        age, life = batch["after"].to_numpy(), fleet.of_states(batch)
        if condition.levels:
            hazard = _at_new_levels(fleet, condition, batch, life)
        else:
            hazard = life.cumulative_hazard(condition.age or age + (condition.further or 0)) - life.cumulative_hazard(
                age
            )
        yield batch["count"].to_numpy(int), -np.expm1(-np.nan_to_num(hazard, nan=np.inf).clip(0))


def _at_new_levels(fleet: Fleet, condition: Condition, states: pd.DataFrame, past: Life) -> np.ndarray:
    """Nelson's cumulative exposure: each mode goes on from the age that wears it as much at the new levels."""
    future = fleet.of_states(states.assign(**mildness(fleet.settings, fleet.records, condition.levels)))
    hazard = 0.0
    for old, new in zip(past.modes, future.modes, strict=True):
        age = states["after"].to_numpy() * np.exp(new.location - old.location)
        hazard = hazard + new.cumulative_hazard(age + condition.further) - new.cumulative_hazard(age)
    return np.asarray(hazard)


def further_failures(fleet: Fleet, condition: Condition, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """The expected and the actual number of today's survivors that fail, if none is replaced."""
    expected, count = np.zeros((2, *np.shape(fleet.parameters(0)[fleet.settings.life.centre])))
    for survivors, chance in _chances(fleet, condition, _at_risk(fleet, condition)):
        expected += chance @ survivors
        count += rng.binomial(survivors, chance).sum(axis=-1)
    return expected, count


def parts_tables(posterior: Posterior[Settings]) -> list[Table]:
    """The first few for the report, and all for a file."""
    fleet, records, tables = Fleet.of(posterior, _RANKING_DRAWS), posterior.records, []
    for name, condition in posterior.settings.predict.items():
        if not condition.forecasts or (at_risk := _at_risk(fleet, condition)).empty:
            continue
        summaries = [
            np.vstack([chance.mean(axis=0), np.quantile(chance, list(QUANTILES.values()), axis=0)])
            for _, chance in _chances(fleet, condition, at_risk)
        ]
        chances = dict(zip(("chance", *QUANTILES), np.hstack(summaries)[:, at_risk["state"]], strict=True))
        parts = records.loc[at_risk.index].filter(["part", "record", *SETTING, "after", "count"])
        table = parts.rename(columns={"after": "age"}).astype({"count": int}).assign(**chances)
        tables.append(table.sort_values("chance", ascending=False, kind="stable").assign(condition=name))
    frame = (
        pd.concat(tables)
        if tables
        else pd.DataFrame(columns=["record", "age", "count", "chance", *QUANTILES, "condition"])
    )
    caption = (
        "The parts in service, the likeliest to fail first, with one part's chance and its 90% interval. "
        f"Records count from 1 in the file's order, and ages are in {posterior.settings.unit('age')}."
    )
    frame = frame[["condition", *frame.columns[:-1]]]
    first = frame.groupby("condition", sort=False).head(_PARTS_SHOWN)
    shown = Table.of("parts_at_risk", f"{caption} parts.csv has them all.", first, estimates={"chance": "q50"})
    return [*[shown] * bool(tables), Table.of("parts", caption, frame, in_report=False)]
