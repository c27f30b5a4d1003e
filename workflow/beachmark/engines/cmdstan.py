"""CmdStan through cmdstanpy, with compiled programs kept in a cache that all runs share."""

import logging
import shutil
from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import cmdstanpy

from beachmark.engines.interface import INIT_RADIUS, SAMPLER_COLUMNS, Sample, SamplerOptions, SamplingError
from beachmark.files.cache import cache_folder
from beachmark.files.locks import hold


class CmdStan:
    name = "cmdstan"

    def __init__(self, home: Path) -> None:
        self.home = home.resolve()
        cmdstanpy.set_cmdstan_path(str(self.home))
        cmdstanpy.utils.get_logger().setLevel(logging.ERROR)

    def version(self) -> str:
        return ".".join(map(str, cmdstanpy.cmdstan_version() or ("unknown",)))

    def compile(self, source: str) -> Path:
        cache = cache_folder()
        cache.mkdir(parents=True, exist_ok=True)
        key = sha256(f"{self.home}\n{self.version()}\n{source}".encode()).hexdigest()[:24]
        executable = cache / f"model-{key}"
        if not executable.exists():
            # One lock for all programs: the first build also makes files that CmdStan shares among them.
            with hold(cache / "compile.lock", wait=True):
                if not executable.exists():
                    _build(source, executable)
        return executable

    def sample(self, source: str, data: Mapping[str, Any], options: SamplerOptions) -> Sample:
        model = cmdstanpy.CmdStanModel(exe_file=self.compile(source))
        with TemporaryDirectory(prefix="beachmark-") as private:
            try:
                fit = model.sample(
                    data=data,
                    chains=options.chains,
                    seed=options.seed,
                    iter_warmup=options.warmup,
                    iter_sampling=options.draws,
                    adapt_delta=options.adapt_delta,
                    max_treedepth=options.max_depth,
                    metric=options.metric,
                    inits=INIT_RADIUS,
                    parallel_chains=options.threads,
                    sig_figs=12,
                    output_dir=private,
                    show_progress=False,
                )
            except RuntimeError as error:
                raise SamplingError(str(error)) from error
            draws = {
                name: values.reshape(options.chains, options.draws, *values.shape[1:])
                for name, values in fit.stan_variables().items()
            }
            stats = {SAMPLER_COLUMNS[column]: values.T for column, values in fit.method_variables().items()}
        return Sample(draws, stats)


def _build(source: str, executable: Path) -> None:
    # make cannot take spaces in a path, so the build happens in the system's temporary folder.
    with TemporaryDirectory(prefix="beachmark-") as folder:
        program = Path(folder, "model.stan")
        program.write_text(source, encoding="utf-8")
        partial = executable.with_suffix(".partial")
        shutil.move(cmdstanpy.compile_stan_file(program), partial)
        partial.replace(executable)
