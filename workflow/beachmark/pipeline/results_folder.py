"""Keeping a results folder free of numbers that are no longer current, and the user's files in it unharmed."""

from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from beachmark.errors import StudyError
from beachmark.files.receipts import Receipts
from beachmark.pipeline.adoption import adopt_earlier_results

# Beside each of these outputs go files that no rule can declare, because a kind or a paper names them.
_COMPANIONS = {
    ".captions.json": "*",
    ".paper.json": "*",
    "findings.json": "*/*.csv",
    "posterior.nc": "*.csv",
    "calibration.csv": "calibration.figures/*",
}
_MOST_LISTED = 10


def claim(results: Path, declared: Iterable[Path]) -> None:
    """Refuses if a file of the user's is at a path that a rule declares, since Snakemake would remove it unasked."""
    receipts = Receipts(results)
    adopt_earlier_results(receipts)
    _refuse(receipts.objection(path) for path in declared if not _is_placeholder(path))


def withdraw(results: Path, outputs: Collection[Path], inputs: Collection[Path]) -> None:
    """Removes the results that this run is about to remake, so that none outlives a job that fails."""
    receipts = Receipts(results)
    doomed = [path for path in (*outputs, *_companions(receipts, outputs)) if not _is_placeholder(path)]
    _refuse(map(receipts.objection, doomed))
    _refuse(
        f"{path.absolute()} is a study's input, and this run would remake it. Point that study at a copy."
        for path in doomed
        if path.resolve() in inputs
    )
    for path in doomed:
        receipts.remove(path)
    for path in filter(_is_placeholder, outputs):
        path.unlink()


def clear_companions(receipts: Receipts, outputs: Iterable[Path]) -> None:
    """For a job, since Snakemake does not run a module's `onstart`, and so may not have withdrawn them."""
    for path in _companions(receipts, outputs):
        receipts.remove(path)


def _companions(receipts: Receipts, outputs: Iterable[Path]) -> Iterator[Path]:
    for output in outputs:
        if pattern := _COMPANIONS.get(output.name):
            found = set(output.parent.glob(pattern))
            # These match too, but are other rules' work.
            found -= {*output.parent.glob("tables/*"), *(path for path in found if path.name == "simulated.csv")}
            yield from filter(receipts.was_written, found)


def _is_placeholder(path: Path) -> bool:
    """An empty file that Snakemake made: a gate's flag, or the log of a job that never started."""
    named_so = path.suffix == ".log" or path.name in (".passed", "passed")
    return named_so and path.is_file() and not path.is_symlink() and path.stat().st_size == 0


def _refuse(objections: Iterable[str]) -> None:
    if problems := sorted(set(filter(None, objections))):
        unlisted = [f"And {len(problems) - _MOST_LISTED} more."] if len(problems) > _MOST_LISTED else []
        raise StudyError(*problems[:_MOST_LISTED], *unlisted, "No result has been touched.")
