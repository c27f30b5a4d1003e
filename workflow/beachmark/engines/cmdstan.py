"""CmdStan through cmdstanpy, with compiled programs kept in a cache that all runs share."""

import logging
import os
import shutil
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import cmdstanpy

from beachmark.engines.compile_errors import CompileError, failure_in_brief
from beachmark.engines.interface import INIT_RADIUS, SAMPLER_COLUMNS, Sample, SamplerOptions, SamplingError
from beachmark.files.cache import cache_folder
from beachmark.files.digests import digest
from beachmark.files.locks import hold

# The compiler takes about half of this.
_BYTES_FOR_A_BUILD = 4 * 10**9


class CmdStan:
    name = "cmdstan"

    def __init__(self, home: Path) -> None:
        self.home = home.resolve()
        cmdstanpy.set_cmdstan_path(str(self.home))
        cmdstanpy.utils.get_logger().setLevel(logging.ERROR)

    def version(self) -> str:
        return ".".join(map(str, cmdstanpy.cmdstan_version() or ("unknown",)))

    def compile(self, source: str) -> Path:
        folder = _writable_cache()
        key = sha256(f"{self.home}\n{self.version()}\n{source}".encode()).hexdigest()[:24]
        executable = folder / f"model-{key}"
        if not executable.exists():
            # The first build runs alone, since it also makes files that CmdStan shares among programs.
            built_before = folder / f"built-{digest(str(self.home), self.version())}"
            turn = int(key, 16) % _builds_at_once() if built_before.exists() else 0
            with hold(folder / f"compile-{turn}.lock", wait=True):
                if not executable.exists():
                    _build(source, executable)
                    built_before.touch()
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


def _builds_at_once() -> int:
    return max(1, os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // _BYTES_FOR_A_BUILD)


def _writable_cache() -> Path:
    folder = cache_folder()
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder if os.access(folder, os.W_OK) else Path(_until_exit().name)


@cache
def _until_exit() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="beachmark-")


def _build(source: str, executable: Path) -> None:
    # make cannot take spaces in a path, so the build happens in the system's temporary folder.
    with TemporaryDirectory(prefix="beachmark-") as folder:
        program = Path(folder, "model.stan")
        program.write_text(source, encoding="utf-8")
        try:
            built = cmdstanpy.compile_stan_file(program)
        except (ValueError, RuntimeError, OSError) as error:
            log = executable.with_suffix(".log")
            log.write_text(f"{error}\n\nThe program, with its includes:\n{source}", encoding="utf-8")
            raise CompileError(failure_in_brief(str(error), log)) from None
        partial = executable.with_suffix(f".{Path(folder).name}.partial")
        shutil.move(built, partial)
        partial.replace(executable)
