"""`beachmark run`: Snakemake does the work, and its log goes to a file."""

import json
import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from datetime import datetime
from pathlib import Path
from typing import TextIO

from beachmark.cli.outcome import failure_lines, near, say, study_lines
from beachmark.cli.progress import progress
from beachmark.errors import StudyError
from beachmark.pipeline import warm_start
from beachmark.pipeline.scheduler_log import COMMAND_CONFIG, SchedulerLog
from beachmark.project import PROFILES, SNAKEFILE


def run(studies: Sequence[str], out: Path, cluster: str | None, options: Sequence[str], *, verbose: bool) -> int:
    """`options` go to Snakemake. What it prints on standard output, as for a dry run, is left as it is."""
    out = out.resolve()
    if out.exists() and not out.is_dir():
        raise StudyError(f"{out} is a file, so it cannot hold the results. Name a folder.")
    path = out / ".logs" / f"run-{datetime.now():%Y%m%d-%H%M%S}.log"
    path.parent.mkdir(parents=True, exist_ok=True)
    # Snakemake reads --config as YAML, which would split a path at a comma; the environment carries any text.
    config = {"studies": [str(Path(study).resolve()) for study in studies], "results": str(out)}
    command = [sys.executable, "-m", "snakemake", "--keep-going", "--rerun-incomplete"]
    command += ["--snakefile", str(SNAKEFILE), "--directory", str(out)]
    command += ["--profile", str(PROFILES / cluster)] if cluster else ["--cores", "all"]
    log = SchedulerLog(out)
    with ExitStack() as stack:
        file = stack.enter_context(path.open("a", encoding="utf-8", buffering=1))
        if not cluster:
            stack.enter_context(warm_start.running())  # now, so that it imports while Snakemake does
        environment = os.environ | _folder_variables() | {COMMAND_CONFIG: json.dumps(config)}
        status = _follow([*command, *options], environment, log, file, verbose)
    _conclude(log, status, path, verbose)
    return status


def _folder_variables() -> dict[str, str]:
    """Made absolute, because Snakemake starts in the results folder."""
    return {name: str(Path(value).resolve()) for name in ("CMDSTAN", "BEACHMARK_CACHE") if (value := os.getenv(name))}


def _follow(command: list[str], environment: dict[str, str], log: SchedulerLog, file: TextIO, verbose: bool) -> int:
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True, errors="replace") as process:
        assert process.stderr is not None
        try:
            _record(process.stderr, log, file, verbose)
        except KeyboardInterrupt:
            # Snakemake has had the interrupt too, and must be let tidy up and cancel a cluster's jobs.
            say(["Stopping. The same command will carry on from here."], sys.stderr)
            file.writelines(process.stderr)
            raise
    return process.returncode


def _record(lines: Iterable[str], log: SchedulerLog, file: TextIO, verbose: bool) -> None:
    with ExitStack() as stack:
        show = None if verbose else stack.enter_context(progress())
        for line in lines:
            with suppress(OSError):  # on a full disk, the jobs' own failures must still reach the terminal
                file.write(line)
            finished = log.read(line.rstrip("\n"))
            if show:
                show(log, finished)
            else:
                print(line, end="", file=sys.stderr)


def _conclude(log: SchedulerLog, status: int, path: Path, verbose: bool) -> None:
    say([] if verbose else log.notes, sys.stderr)
    if not log.ran:
        # The study was refused, or Snakemake was asked for something other than a run. Its words are the outcome.
        say([] if verbose else filter(None, log.other_lines), sys.stderr)
        return
    for study, layout in log.studies.items():
        say(study_lines(log.results / study, is_paper=bool(layout)))
    if len(log.studies) > 1 and (log.results / "index.html").exists():
        say(["", f"All reports: {near(log.results / 'index.html')}"])
    if status:
        say(["", *failure_lines(log), f"The full log: {near(path)}"], sys.stderr)
    elif not log.studies:
        say([f"Done. The results are in {near(log.results)}"])
