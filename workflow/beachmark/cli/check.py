"""`beachmark check`: what was read, without fitting."""

from collections.abc import Iterator
from pathlib import Path

from beachmark.inference.borrowing import open_study
from beachmark.kinds import Kind
from beachmark.studies.records import load_analysis


def check_lines(folder: Path) -> Iterator[str]:
    """Raises StudyError with all that is wrong."""
    study = open_study(folder)
    yield study.title
    for name, settings in study.analyses.items():
        kind, analysis = Kind(settings.kind), load_analysis(study.folder, name, settings, seed=1)
        yield ""
        yield f"{name} ({settings.kind}{', simulated data' if settings.is_simulated else ''})"
        yield from (f"  {line}" for line in (kind.describe(analysis), *analysis.source.notes))
        if analysis.source.unread_columns:
            yield f"  Columns not used: {', '.join(analysis.source.unread_columns)}"
        for parameter, prior in kind.priors(analysis).items():
            yield f"  {parameter} ~ {prior}{' (default)' if prior.default else ''}"
    yield ""
    yield "No problems found."
