"""Running a rule's stage, with its output in the job's log."""

import sys
import traceback
from contextlib import redirect_stderr, redirect_stdout, suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from beachmark.errors import StudyError
from beachmark.pipeline import warm_start

# What starts the cause of a failure, at the end of a job's log and on the terminal.
CAUSE = "beachmark: "


def run_job(log: str, stage: str, *arguments: Any) -> None:
    """What each rule's script calls. A failure leaves one line on the terminal, and its traceback in the log."""
    cause = warm_start.call(run_stage, log, stage, *arguments)
    if cause:
        sys.exit(f"{CAUSE}{cause}")


def run_stage(log: str, stage: str, *arguments: Any) -> str:
    """The cause of its failure, or nothing."""
    with Path(log).open("w", encoding="utf-8", buffering=1) as file, redirect_stdout(file), redirect_stderr(file):
        try:
            import_module(f"beachmark.pipeline.stages.{stage}").run(*arguments)
        except Exception as error:
            cause = str(error) if isinstance(error, StudyError | OSError) else f"{error!r}; see {Path(log).resolve()}"
            with suppress(OSError):  # the disk may be full
                print(f"{traceback.format_exc()}{CAUSE}{cause}")
            return cause
    return ""
