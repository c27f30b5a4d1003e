"""Keeping a results folder safe from two runs at once, and free of numbers that are no longer current."""

import shutil
from collections.abc import Iterable
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from beachmark.errors import StudyError


def claim(results: Path) -> BaseFileLock | None:
    """Holds the folder for as long as the lock lives. The system frees it however this process ends.

    Snakemake's own lock outlives a killed run. Whoever holds this one knows that such a lock is stale.
    """
    lock = FileLock(results / ".run.lock", timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise StudyError(
            f"Another run is writing to {results}. Wait for it, or choose another results folder."
        ) from None
    except NotImplementedError:
        return None  # a network file system without locks; Snakemake's lock still guards the folder
    shutil.rmtree(results / ".snakemake" / "locks", ignore_errors=True)
    return lock


def withdraw(outputs: Iterable[str]) -> None:
    """Removes the results that this run is about to remake, so that none outlives a job that fails."""
    for path in map(Path, outputs):
        if path.name == "posterior.nc":
            remove_analysis_tables(path.parent)
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def remove_analysis_tables(folder: Path) -> None:
    """A kind names its own tables, so no rule declares them as outputs."""
    for table in folder.glob("*.csv"):
        if table.name != "simulated.csv":
            table.unlink()
