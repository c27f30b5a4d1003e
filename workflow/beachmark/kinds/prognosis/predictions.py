"""The calibrated parameters, and a part's crack and life under them, from the cycle loop."""

import numpy as np

from beachmark.core.analysis import Posterior, Quantity
from beachmark.core.seeds import derive_seed
from beachmark.kinds.prognosis.chain import Parameters, chain_of, streams
from beachmark.kinds.prognosis.settings import Settings


def quantities(posterior: Posterior[Settings]) -> dict[str, Quantity]:
    settings, draws, unit = posterior.settings, posterior.draws, posterior.settings.unit("length")
    law = f"{settings.law.rate_unit} at 1 {settings.law.intensity_unit}"
    found = {
        name: Quantity(draws[name], label)
        for name, label in (("flaw", unit), ("coefficient", law), ("error_sd", f"{unit}/cycle"))
    }
    ages = {"": settings.horizon} | {f"{name}.": age.cycles for name, age in settings.predict.items()}
    fleet = Parameters(*(posterior.flat(name) for name in Parameters._fields))
    rngs = streams(derive_seed(posterior.analysis.seed, "quantities"))
    lengths, life = chain_of(settings).grow_parts(fleet, np.array(list(ages.values())), rngs)
    for prefix, at_age in zip(ages, np.minimum(lengths, settings.critical).T, strict=True):
        found[f"{prefix}length"] = Quantity(at_age.reshape(draws["flaw"].shape), unit)
    return found | {"life": Quantity(life.reshape(draws["flaw"].shape), "cycle")}
