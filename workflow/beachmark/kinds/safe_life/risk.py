"""The chance of a crack in further service, for each draw of the fleet's parameters."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator
from scipy.special import ndtr, ndtri

from beachmark.kinds.safe_life import service
from beachmark.kinds.safe_life.settings import Settings
from beachmark.physics.safe_life.chance import Expansion, Fleets, Grid
from beachmark.physics.safe_life.initiation import Histories

# The spans of further service, and the ages of a new part, at which risk is computed, as multiples of the oldest age.
SPANS = np.geomspace(1e-3, 10, 13)
AGES = np.geomspace(1e-2, 1e3, 26)
_AGES_PER_DECADE = 5
_LEAST, _MOST = 1e-300, 1 - 1e-12


@dataclass(frozen=True)
class Risk:
    """Every result has a last axis for the draws."""

    settings: Settings
    integral: Expansion | Grid

    @classmethod
    def of(cls, settings: Settings, fleets: Fleets, method: type[Expansion | Grid] = Expansion) -> "Risk":
        return cls(settings, method(service.spectrum_of(settings), fleets))

    def cracked_by(self, ages: np.ndarray, seen: float, depth: float) -> np.ndarray:
        """With the pit that was there at the age `seen`, or with none."""
        if depth == 0:
            return self.integral.cracked(Histories(ages))
        histories = service.pitted_histories(self.settings, ages, np.array(seen), np.array(depth))
        return np.einsum("o,aod->ad", service.ONSET_WEIGHTS, self.integral.cracked(histories))

    def further(self, age: float, depth: float, spans: np.ndarray) -> np.ndarray:
        """For a part found sound at `age`, the chance of a crack within each span. Age 0 is a new part."""
        cracked = self.cracked_by(age + np.append(0.0, spans), age, depth)
        now, later = cracked[0] * (age > 0), cracked[1:]
        if depth == 0 and self.settings.corrosion:
            pit = service.chance_between(self.settings.corrosion.onset, age, age + spans)[:, None]
            later = (1 - pit) * later + pit * np.array([self._with_new_pit(age, age + span) for span in spans])
        return np.clip((later - now) / (1 - np.minimum(now, _MOST)), _LEAST, _MOST)

    def _with_new_pit(self, after: float, by: float) -> np.ndarray:
        assert self.settings.corrosion is not None
        depths, weights = service.depth_rule(self.settings.corrosion)
        onset = service.onset_nodes(self.settings.corrosion, after, by)
        histories = Histories.until(by, onset, service.log_knockdown(self.settings, depths)[:, None])
        return np.einsum("po,pod->d", np.outer(weights, service.ONSET_WEIGHTS), self.integral.cracked(histories))

    def of_parts(self, parts: pd.DataFrame, spans: np.ndarray) -> Iterator[np.ndarray]:
        """`further` for each part in turn. Those with no pit differ only in age, and many ages are interpolated."""
        ages = np.unique(parts.loc[parts["depth"] == 0, "age"])
        knots = 3 + int(_AGES_PER_DECADE * np.log10(ages[-1] / ages[0])) if len(ages) else 0
        between = None
        if len(ages) > knots:
            ages = np.geomspace(ages[0], ages[-1], knots)
            between = PchipInterpolator(np.log(ages), ndtri([self.further(age, 0.0, spans) for age in ages]))
        known: dict[tuple[float, float], np.ndarray] = {}
        for age, depth in zip(parts["age"], parts["depth"], strict=True):
            if depth == 0 and between:
                yield ndtr(between(np.log(age)))
            else:
                if (age, depth) not in known:
                    known = {(age, depth): self.further(age, depth, spans)}
                yield known[age, depth]


def reached(spans: np.ndarray, risks: np.ndarray, risk: float) -> np.ndarray:
    """The span at which each column of `risks` reaches `risk`; infinite if that is beyond the last span."""
    scores, target = ndtri(np.maximum.accumulate(risks, axis=0)), ndtri(risk)
    after = np.clip(np.sum(scores < target, axis=0), 1, len(spans) - 1)
    low, high = (np.take_along_axis(scores, index[None], axis=0)[0] for index in (after - 1, after))
    share = np.clip((target - low) / np.maximum(high - low, 1e-12), 0, 1)
    within = spans[after - 1] * (spans[after] / spans[after - 1]) ** share
    # Over the shortest span, risk grows in proportion to service.
    within = np.where(scores[0] > target, spans[0] * risk / np.maximum(risks[0], risk), within)
    return np.where(scores[-1] < target, np.inf, within)
