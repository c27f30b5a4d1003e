"""The spread of initial flaws, by `initial_flaw` and by back-extrapolation, over simulated data sets.

    .venv/bin/python benchmarks/flaw_spread.py [DATA_SETS]

Each case is the lap joint of study cross2007, with its 20 cracks, or a change to it. Writes CSV to standard output.
"""

import argparse
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from beachmark.engines.choice import get_engine
from beachmark.inference.replicates import replicate_rows
from beachmark.kinds.initial_flaw.settings import Settings
from beachmark.project import SHIPPED_STUDIES
from beachmark.studies.loading import load_study

SEED = 1
METHODS = {"posterior median": "", "back-extrapolation": "back_extrapolated."}


def cases() -> dict[str, dict[str, Any]]:
    study = load_study(SHIPPED_STUDIES / "cross2007", check_records=False)
    joint = study.analyses["lap_joint"].model_dump(exclude_unset=True) | {"sampling": {"warmup": 300, "draws": 600}}
    defaults = joint | {"hyperprior": "weak", "priors": {}}
    design = joint["simulate"]
    return {
        "the study": joint,
        "default priors": defaults,
        # The steeper the law, the less an error in the growth rate distorts a flaw that is extrapolated back.
        "exponent 3": joint | {"law": joint["law"] | {"exponent": 3, "coefficient": 1e-10}},
        # Here back-extrapolation's assumption nearly holds, and the default prior is far from the truth.
        "default priors, growth_sd 0.02": defaults
        | {"simulate": design | {"truth": design["truth"] | {"growth_sd": 0.02}}},
    }


def scores(settings: Settings, count: int) -> Iterator[dict[str, Any]]:
    """Back-extrapolation's median is its estimate, and its interval a large-sample confidence interval."""
    fits = pd.DataFrame(replicate_rows("lap_joint", settings, SEED, get_engine("stanli"), range(1, count + 1)))
    fits = fits[fits["passed"]].set_index(["quantity", "replicate"]).sort_index()
    for quantity in ("flaw_sd", "shape", "scale"):
        estimates = {method: fits.loc[prefix + quantity] for method, prefix in METHODS.items()}
        errors = {method: each["q50"] / each["truth"] - 1 for method, each in estimates.items()}
        least = np.minimum(*(error.abs() for error in errors.values()))
        for method, each in estimates.items():
            yield {
                "quantity": quantity,
                "method": method,
                "mean error (%)": round(100 * errors[method].mean()),
                "rms error (%)": round(100 * np.sqrt(np.mean(errors[method] ** 2))),
                "closer": int(np.sum(errors[method].abs() == least)),
                "90% interval holds truth": int(each["truth"].between(each["q05"], each["q95"]).sum()),
                "passed the gate": len(each),
            }


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare the two methods on simulated data.")
    parser.add_argument("data_sets", type=int, nargs="?", default=50)
    count = parser.parse_args().data_sets
    rows = [
        {"case (simulated data)": name} | row
        for name, values in cases().items()
        for row in scores(Settings.model_validate(values), count)
    ]
    pd.DataFrame(rows).to_csv(sys.stdout, index=False)


if __name__ == "__main__":
    main()
