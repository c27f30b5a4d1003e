"""What the report says about a `stress_life` fit."""

import numpy as np

from beachmark.core.analysis import Answer, Findings, Posterior, PredictiveCheck
from beachmark.core.draws import quantile_cells
from beachmark.kinds.common.residuals import residual_checks
from beachmark.kinds.stress_life.cautions import cautions
from beachmark.kinds.stress_life.curves import CURVES, damage_shares, residuals, thinned_curve
from beachmark.kinds.stress_life.loading import condition_cycles
from beachmark.kinds.stress_life.settings import Settings
from beachmark.tables.output import Table, show

_DRAWS, _TABLE_STRESSES = 1000, 8
# The checks hold an array of (draw, specimen), so long tables get fewer draws.
_MOST_CELLS = 1_000_000


def answers(posterior: Posterior[Settings]) -> list[Answer]:
    settings, unit, leading = posterior.settings, posterior.settings.unit("stress"), []
    for name, condition in settings.predict.items():
        where = f"at {condition.stress:g} {unit} ({name})" if condition.stress else f"in blocks of {name}"
        leading += [Answer(f"{name}.{key}", f"{key.upper()} life {where}") for key in ("b10", "b1")]
    if settings.has_limit:
        leading.append(Answer("fatigue_limit", f"Median fatigue limit, as {settings.stress_name}"))
    if not settings.predict:
        longest = f"{show(posterior.records['life'].max())} {settings.unit('life')}"
        for key in ("b10", "b1"):
            label = f"{settings.stress_name.capitalize()} at which {CURVES[key]:.0%} fail by {longest}"
            leading.append(Answer(f"strength_{key}", label))
    return leading


def findings(posterior: Posterior[Settings]) -> Findings:
    settings = posterior.settings
    blocks = [name for name, condition in settings.predict.items() if not condition.stress]
    tables = [_lives(posterior), *([_damage(posterior, blocks)] if blocks else [])]
    return Findings(cautions(posterior), _checks(posterior), tables)


def _checks(posterior: Posterior[Settings]) -> list[PredictiveCheck]:
    settings, records = posterior.settings, posterior.records
    other = "the other `distribution`" + ("" if settings.has_limit else " or `model: random_fatigue_limit`")
    loads = {"stress": records["curve_stress"].to_numpy()}
    if settings.mean_stress_correction and "mean_stress" in records:
        loads["stress ratio"] = np.round(records["mean_stress"] / records["stress_amplitude"], 2).to_numpy()
        other += ", or another `mean_stress_correction`"
    scores = residuals(posterior, int(np.clip(_MOST_CELLS // len(records), 200, _DRAWS)))
    advice = f"Try {other}, and look for a mistyped life or a second mode of failure."
    return residual_checks(scores, loads, posterior.analysis.rng("checks"), advice)


def _lives(posterior: Posterior[Settings]) -> Table:
    settings, stresses = posterior.settings, np.unique(posterior.records["curve_stress"])
    if len(stresses) > _TABLE_STRESSES:
        stresses = np.geomspace(stresses[0], stresses[-1], _TABLE_STRESSES)
    curve = thinned_curve(posterior, 4 * _DRAWS)
    rows = [{"stress": float(stress)} for stress in stresses]
    for key, fraction in CURVES.items():
        for row, lives in zip(rows, curve.b_life(fraction, stresses).T, strict=True):
            row |= quantile_cells(lives, key)
    caption = (
        f"The P-S-N curves over the tested range: lives ({settings.unit('life')}) against {settings.stress_name} "
        f"({settings.unit('stress')}). Each q05 is a 95% lower bound."
    )
    return Table("psn", caption, rows)


def _damage(posterior: Posterior[Settings], names: list[str]) -> Table:
    rows = []
    for name in names:
        cycles = condition_cycles(posterior.settings, name)
        columns = {
            "stress_amplitude": cycles.stress_amplitude,
            "mean_stress": cycles.mean_stress,
            "curve_stress": cycles.curve_stress,
            "cycles": cycles.count,
            "damage_share": damage_shares(posterior, cycles),
        }
        for index in np.argsort(-cycles.curve_stress, kind="stable"):
            rows.append({"condition": name} | {key: float(values[index]) for key, values in columns.items()})
    return Table("damage", "The cycles in one block, and their shares of its damage.", rows, in_report=False)
