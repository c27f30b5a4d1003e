"""One module for each rule of the workflow: it reads that rule's inputs and writes its outputs."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path

from beachmark.errors import StudyError


@contextmanager
def logged(log: str) -> Iterator[None]:
    """Sends a job's output to its log. A failure leaves one line on the terminal and its traceback in the log."""
    terminal = sys.stderr
    with Path(log).open("w", encoding="utf-8") as file, redirect_stdout(file), redirect_stderr(file):
        try:
            yield
        except Exception as error:
            traceback.print_exc()
            reason = str(error) if isinstance(error, StudyError | OSError) else f"{error!r}; see {Path(log).resolve()}"
            print(f"beachmark: {reason}", file=terminal)
            raise SystemExit(1) from None
