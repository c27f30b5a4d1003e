"""Effective samples per second and whole-process time: both Stan engines against PyMC, on the same posteriors.

Each measurement is a fresh process that runs four chains in turn on one core. It is run twice and the second is kept,
so that every compilation cache is warm. Times are CPU times.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

CASE5 = Path(__file__).parents[1] / "config/studies/an2011"
# Cross's hierarchical Paris model, on 30 simulated cracks with 20 rates each.
CRACKS = """
analyses:
  cracks:
    kind: crack_growth
    constants: independent
    simulate:
      ratios:
        - stress_ratio: 0.1
          truth: {log10_c: -8, m: 3, log10_c_sd: 0.2, m_sd: 0.15, error_sd: 0.08}
          observations: %s
          stress_intensity_range: [8, 40]
    units: {stress_intensity_range: MPa sqrt(m), rate: mm/cycle}
    priors:
      log10_c: normal(-8, 1)
      m: normal(3, 1)
      log10_c_sd: lognormal(-1.5, 1)
      m_sd: lognormal(-1.5, 1)
      error_sd: lognormal(-2.5, 1)
""" % ([20] * 30)
PARAMETERS = {"case5": ("scale", "shape"), "cracks": ("log10_c", "m", "log10_c_sd", "m_sd", "error_sd")}
DRAWS = {"case5": 5000, "cracks": 1000}
SAMPLERS = ("stanli", "cmdstan", "pymc")
TARGET = 10


def cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def analysis_of(problem: str, folder: Path):
    from beachmark.studies.loading import load_settings
    from beachmark.studies.records import load_analysis

    study = CASE5 if problem == "case5" else folder
    return load_analysis(study, problem, load_settings(study, problem), seed=1)


def with_stan(problem: str, folder: Path, engine: str) -> tuple[dict[str, np.ndarray], float]:
    from beachmark.engines.choice import get_engine
    from beachmark.engines.interface import SamplerOptions
    from beachmark.inference.fitting import sample_model
    from beachmark.kinds import Kind

    analysis = analysis_of(problem, folder)
    model, sampler, began = Kind(analysis.settings.kind).model(analysis), get_engine(engine), cpu_seconds()
    sample = sample_model(model, sampler, SamplerOptions(seed=1, draws=DRAWS[problem], metric=model.metric))
    return sample.draws, cpu_seconds() - began


def with_pymc(problem: str, folder: Path) -> tuple[dict[str, np.ndarray], float]:
    """The models as a PyMC user would write them, with its default sampler and settings."""
    import pymc as pm

    data = {key: np.array(values) for key, values in json.loads((folder / f"{problem}.json").read_text()).items()}
    with pm.Model():
        if problem == "case5":
            scale, shape = pm.LogNormal("scale", -0.049, 0.472), pm.LogNormal("shape", 1.912, 0.472)
            chance = 1 - pm.math.exp(-((data["age"] / scale) ** shape))
            pm.Binomial("failed", data["inspected"], chance, observed=data["failed"])
        else:
            crack = np.unique(data["part"], return_inverse=True)[1]
            level = pm.Normal("level", pm.Normal("log10_c", -8, 1), pm.LogNormal("log10_c_sd", -1.5, 1), shape=30)
            slope = pm.Normal("slope", pm.Normal("m", 3, 1), pm.LogNormal("m_sd", -1.5, 1), shape=30)
            mean = level[crack] + slope[crack] * np.log10(data["stress_intensity_range"])
            pm.Normal("rate", mean, pm.LogNormal("error_sd", -2.5, 1), observed=np.log10(data["rate"]))
        began = cpu_seconds()
        fit = pm.sample(
            DRAWS[problem], chains=4, cores=1, random_seed=1, progressbar=False, compute_convergence_checks=False
        )
    return {name: fit.posterior[name].values for name in PARAMETERS[problem]}, cpu_seconds() - began


def measure(python: str, problem: str, sampler: str, folder: Path) -> tuple[dict[str, np.ndarray], float]:
    """The draws with the sampler's seconds, and the whole process's seconds."""
    one_thread = dict.fromkeys(("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    for _ in range(2):
        began = cpu_seconds()
        command = [python, __file__, python, "--measure", problem, sampler, str(folder)]
        subprocess.run(command, env=os.environ | one_thread, check=True, capture_output=True)
    return dict(np.load(folder / "draws.npz")), cpu_seconds() - began


def compare(problem: str, peer_python: str, folder: Path) -> None:
    import pandas as pd
    from arviz_stats.base import array_stats

    records = (
        pd.read_csv(CASE5 / "engines.csv", comment="#") if problem == "case5" else analysis_of(problem, folder).records
    )
    (folder / f"{problem}.json").write_text(json.dumps(records.to_dict("list")))
    print(f"{problem}, 4 × {DRAWS[problem]:,} draws: least bulk ESS, sampling, ESS per second, whole process, means")
    rates = {}
    for sampler in SAMPLERS:
        draws, whole = measure(peer_python if sampler == "pymc" else sys.executable, problem, sampler, folder)
        seconds, ess = draws.pop("seconds"), min(array_stats.ess(each, method="bulk") for each in draws.values())
        rates[sampler], means = ess / seconds, " ".join(f"{each.mean():.4f}" for each in draws.values())
        print(f"  {sampler:8}{ess:7.0f}{seconds:7.2f} s{rates[sampler]:8.0f}{whole:7.1f} s  {means}", flush=True)
    print(
        *(f"  {name}: {rates[name] / rates['pymc']:.1f} times PyMC (target {TARGET})" for name in SAMPLERS[:2]),
        sep="\n",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer_python", help="a Python that has PyMC")
    parser.add_argument("--measure", nargs=3, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.measure:
        problem, sampler, folder = *arguments.measure[:2], Path(arguments.measure[2])
        draws, seconds = with_pymc(problem, folder) if sampler == "pymc" else with_stan(problem, folder, sampler)
        kept = {name: draws[name].reshape(4, -1) for name in PARAMETERS[problem]}
        np.savez(folder / "draws.npz", seconds=seconds, **kept)
        return
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "study.yaml").write_text(CRACKS)
        for problem in PARAMETERS:
            compare(problem, arguments.peer_python, Path(scratch))


if __name__ == "__main__":
    main()
