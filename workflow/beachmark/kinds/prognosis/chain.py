"""The whole chain of models, from a fleet's parameters to its parts' crack lengths, cycle by cycle."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from beachmark.core.seeds import derive_seed
from beachmark.kinds.prognosis.settings import Settings
from beachmark.kinds.prognosis.surrogate import Surrogate
from beachmark.physics.cracks.cycle_by_cycle import History, IntensityTable, grow

# What makes one part differ from the next. Each has its own random stream, so that one can be varied alone.
SOURCES = ("flaw scatter", "coefficient scatter", "loading", "surrogate", "model error")
_LENGTHS, _LOADS = 50, 5
# The model error of many cycles is added at once, at least this often in a run.
_ERROR_STEPS = 100
_BATCH = 500


class Parameters(NamedTuple):
    """One of each for every part."""

    flaw: np.ndarray
    coefficient: np.ndarray
    error_sd: np.ndarray


def streams(seed: int, varied: str = "") -> dict[str, np.random.Generator]:
    """The same streams for the same seed, but for the one source that is `varied`."""
    return {name: np.random.default_rng(derive_seed(seed, f"{name}/{name == varied}")) for name in SOURCES}


class Chain:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.surrogate = settings, Surrogate(settings.intensity)
        self.lengths = np.geomspace(settings.shortest, settings.critical, _LENGTHS)
        lowest, highest = settings.loading.extremes
        loads = np.linspace(0, highest, _LOADS + 1)[1:]
        self.log_intensity, self._errors = self.surrogate.on_grid(self.lengths, loads)
        self.log_intensity += np.log(settings.intensity_scale())
        # At or below no load, the crack is closed.
        self._loads = np.concatenate([[min(lowest, 0) - highest, 0], loads])

    def _tables(self, parts: int, rng: np.random.Generator) -> IntensityTable:
        """The surrogate's error is the same in every cycle of one part: drawn afresh in each, it would average away."""
        errors = np.tensordot(rng.standard_normal((parts, len(self._errors))), self._errors, 1)
        values = np.maximum.accumulate(np.exp(self.log_intensity + errors), axis=-1)
        return IntensityTable(self.lengths, self._loads, np.pad(values, ((0, 0), (0, 0), (2, 0))))

    def grow_from(
        self,
        start: np.ndarray,
        coefficient: np.ndarray,
        cycles: np.ndarray,
        rngs: Mapping[str, np.random.Generator],
        jumps: np.ndarray | None = None,
    ) -> History:
        """Cracks of known start and coefficient, under random loads and surrogate errors."""
        settings = self.settings
        return grow(
            self._tables(len(start), rngs["surrogate"]),
            settings.law.build(settings.unit("length"), coefficient=coefficient),
            settings.loading.draw(len(start), int(cycles[-1]), rngs["loading"]),
            np.clip(start, self.lengths[0], self.lengths[-1]),
            cycles,
            self.lengths[-1],
            settings.retardation.build() if settings.retardation else None,
            jumps=jumps,
        )

    def grow_parts(self, fleet: Parameters, cycles: np.ndarray, rngs: Mapping[str, np.random.Generator]) -> History:
        """With every source of scatter. Lengths are by part and by each of `cycles`, in any order."""
        steps = np.union1d(cycles, np.linspace(0, cycles.max(), _ERROR_STEPS + 1).round())
        batches = []
        for first in range(0, len(fleet.flaw), _BATCH):
            flaw, coefficient, error_sd = (each[first : first + _BATCH] for each in fleet)
            flaw = flaw + self.settings.flaw_sd * rngs["flaw scatter"].standard_normal(len(flaw))
            scatter = self.settings.scatter.log_coefficient_sd * rngs["coefficient scatter"].standard_normal(len(flaw))
            jumps = np.outer(error_sd, np.sqrt(np.diff(steps, prepend=0)))
            jumps *= rngs["model error"].standard_normal(jumps.shape)
            batches.append(self.grow_from(flaw, coefficient * np.exp(scatter), steps, rngs, jumps))
        lengths, life = map(np.concatenate, zip(*batches, strict=True))
        return History(lengths[:, np.searchsorted(steps, cycles)], life)


def chain_of(settings: Settings) -> Chain:
    """Replicates of one design share one chain."""
    return _chain(settings.model_dump_json(exclude_unset=True, exclude={"simulate", "detection"}))


@lru_cache(maxsize=4)
def _chain(settings: str) -> Chain:
    return Chain(Settings.model_validate_json(settings))
