"""Where a `stress_life` result goes beyond what the tests show."""

from collections.abc import Iterator

import numpy as np

from beachmark.core.analysis import B_LIVES, Posterior
from beachmark.core.warnings import Caution
from beachmark.kinds.common.cautions import outside_tested_range, rarer_than_one_in
from beachmark.kinds.common.specimens import count_levels
from beachmark.kinds.stress_life.curves import damage_shares
from beachmark.kinds.stress_life.loading import SAME_MEAN, Cycles, condition_cycles
from beachmark.kinds.stress_life.model import SAME_STRESS
from beachmark.kinds.stress_life.settings import Settings
from beachmark.tables import units
from beachmark.tables.output import show

# Shorter lives usually involve bulk yielding, where stress no longer orders life.
_LOW_CYCLE = 1000
# Untested loading is worth a warning once it does this share of a block's damage.
_NOTABLE_DAMAGE = 0.05


def cautions(posterior: Posterior[Settings]) -> list[Caution]:
    blocks = {name: condition_cycles(posterior.settings, name) for name in posterior.settings.predict}
    return [
        *_weak_slope(posterior),
        *_unseen_limit(posterior),
        *_untested_stresses(posterior, blocks),
        *_untested_means(posterior, blocks),
        *_untested_lives(posterior),
        *_miners_rule(posterior, blocks),
    ]


def _weak_slope(posterior: Posterior[Settings]) -> Iterator[Caution]:
    records = posterior.records
    failures = records[records["failed"]]
    if count_levels(failures["curve_stress"], SAME_STRESS) == 1:
        yield Caution(
            "prior", "All the failures are at one stress. A life at any other stress rests on the prior of `exponent`."
        )
    elif np.cov(np.log(records["curve_stress"]), np.log(records["life"]))[0, 1] >= 0:
        yield Caution(
            "misfit",
            "In these tests life does not fall as stress rises, though the model makes it do so. "
            "The slope rests on its prior. Check the columns, or test over a wider range of stress.",
        )


def _unseen_limit(posterior: Posterior[Settings]) -> Iterator[Caution]:
    if not posterior.settings.has_limit:
        return
    records, unit = posterior.records, posterior.settings.unit("stress")
    lowest = records["curve_stress"].min()
    if np.median(posterior.flat("fatigue_limit")) < lowest:
        yield Caution(
            "extrapolation",
            f"Extrapolation: the fatigue limit lies below the lowest stress tested, {show(lowest)} {unit}, and is "
            "inferred from the curve's bend. It is no proof that parts last for ever below it.",
        )


def _untested_stresses(posterior: Posterior[Settings], blocks: dict[str, Cycles]) -> Iterator[Caution]:
    settings, tested = posterior.settings, posterior.records["curve_stress"]
    steady = {name: cycles.curve_stress[0] for name, cycles in blocks.items() if settings.predict[name].stress}
    yield from outside_tested_range(settings.stress_name, steady, tested, settings.unit("stress"))
    for name in (name for name in blocks if name not in steady):
        stress = blocks[name].curve_stress
        above, below = stress > tested.max() * (1 + 1e-9), stress < tested.min() * (1 - 1e-9)
        share = damage_shares(posterior, blocks[name])[above | below].sum()
        if above.any() or share > _NOTABLE_DAMAGE:
            yield Caution(
                "extrapolation",
                f"Extrapolation: {share:.0%} of the damage in `{name}` is done outside the tested "
                f"{settings.stress_name}, {show(tested.min())} to {show(tested.max())} {settings.unit('stress')}. "
                f"Its cycles run from {show(stress.min())} to {show(stress.max())}.",
            )


def _untested_means(posterior: Posterior[Settings], blocks: dict[str, Cycles]) -> Iterator[Caution]:
    records, correction = posterior.records, posterior.settings.mean_stress_correction
    if correction is None:
        return
    tested = records["mean_stress"] / records["stress_amplitude"] if "mean_stress" in records else None
    names = []
    for name, cycles in blocks.items():
        asked = cycles.mean_stress / cycles.stress_amplitude
        if tested is None:
            outside = ~np.isnan(asked)
        else:
            outside = (asked < tested.min() - SAME_MEAN) | (asked > tested.max() + SAME_MEAN)
        if damage_shares(posterior, cycles)[outside].sum() > _NOTABLE_DAMAGE:
            names.append(f"`{name}`")
    if names:
        yield Caution(
            "extrapolation",
            f"Extrapolation outside the tested stress ratios: {', '.join(names)}. There, life rests on the mean-stress "
            f"correction ({correction.method}), which is taken as exact. Try another to see how far the life moves.",
        )


def _untested_lives(posterior: Posterior[Settings]) -> Iterator[Caution]:
    settings, records = posterior.settings, posterior.records
    unit, longest = settings.unit("life"), records["life"].max()
    steady = [name for name, condition in settings.predict.items() if condition.stress]
    medians = {f"{name}.{key}": np.median(posterior.flat(f"{name}.{key}")) for name in steady for key in B_LIVES}
    if beyond := [name for name, life in medians.items() if life > longest]:
        listed = ", ".join(f"`{name}`" for name in beyond)
        yield Caution(
            "extrapolation", f"Extrapolation past the longest test, {show(longest)} {unit}: {listed}.", about=beyond
        )
    if rarer := rarer_than_one_in(len(records)):
        yield Caution(
            "extrapolation",
            f"Extrapolation into the tail: {', '.join(rarer).upper()}. With {len(records)} tests, "
            "failures so rare are not seen, and these lives depend on the `distribution` chosen.",
            about=rarer,
        )
    if units.convert(records["life"][records["failed"]].min(), unit, "cycle") < _LOW_CYCLE:
        yield Caution(
            "assumption",
            f"Some specimens failed within {_LOW_CYCLE:,} cycles, where yielding usually bends an S-N curve. "
            "Check `units.life`, or consider `kind: strain_life`.",
        )


def _miners_rule(posterior: Posterior[Settings], blocks: dict[str, Cycles]) -> Iterator[Caution]:
    settings = posterior.settings
    varying = [name for name in blocks if not settings.predict[name].stress]
    if not varying:
        return
    sums = ", ".join(f"{settings.predict[name].miner_sum:g} for `{name}`" for name in varying)
    yield Caution(
        "assumption",
        f"Lives in blocks take Miner's rule as exact, with failure at a damage of {sums}. The order of loads can "
        "change life severalfold, which the intervals leave out. Set `miner_sum` from spectrum tests if you have any.",
    )
    if settings.has_limit:
        highest_limit = np.quantile(posterior.flat("fatigue_limit"), 0.95)
        if spared := [f"`{name}`" for name in varying if blocks[name].curve_stress.min() < highest_limit]:
            yield Caution(
                "assumption",
                f"Some cycles of {', '.join(spared)} may lie below the fatigue limit, where this model counts no "
                "damage. Once larger cycles have started a crack they do harm, so the life may be too long. "
                "Compare it with `model: basquin`, which counts them.",
            )
