"""Running a rule's stage, with its output in the job's log."""

import sys
import traceback
from contextlib import redirect_stderr, redirect_stdout, suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from beachmark.errors import StudyError
from beachmark.files.receipts import Receipts
from beachmark.pipeline import warm_start
from beachmark.pipeline.results_folder import clear_companions

# What starts the cause of a failure, at the end of a job's log and on the terminal.
CAUSE = "beachmark: "


def run_job(job: Any, stage: str, *arguments: Any) -> None:
    """What each rule's script calls, with its `snakemake`.

    A failure leaves one line on the terminal, and its traceback in the log.
    """
    outputs = [Path(output) for output in job.output]
    cause = warm_start.call(_run_stage, Path(job.config["results"]), Path(job.log[0]), outputs, stage, *arguments)
    if cause:
        sys.exit(f"{CAUSE}{cause}")


def _run_stage(results: Path, log: Path, outputs: list[Path], stage: str, *arguments: Any) -> str:
    """The cause of its failure, or nothing."""
    receipts = Receipts(results)
    with receipts.kept(), receipts.open_log(log) as file, redirect_stdout(file), redirect_stderr(file):
        try:
            clear_companions(receipts, outputs)
            import_module(f"beachmark.pipeline.stages.{stage}").run(*arguments)
        except Exception as error:
            cause = str(error) if isinstance(error, StudyError | OSError) else f"{error!r}; see {log.resolve()}"
            with suppress(OSError):  # the disk may be full
                print(f"{traceback.format_exc()}{CAUSE}{cause}")
            return cause
    return ""
