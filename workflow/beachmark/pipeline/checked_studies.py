"""The little that Snakemake needs to know of a checked study, kept between runs.

Checking a study imports pandas, pint and its kinds, which would be most of the time of a run with nothing to do.
"""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from beachmark.errors import StudyError
from beachmark.files import read_json, write_json
from beachmark.files.receipts import BOOKS
from beachmark.kinds import package_of
from beachmark.pipeline.fingerprint import digest, file_digest
from beachmark.project import PACKAGE

if TYPE_CHECKING:
    from beachmark.core.settings import AnalysisSettings

_OUTLINES = Path(BOOKS, "outlines")


@dataclass(frozen=True)
class AnalysisOutline:
    package: str  # the kind's modules
    programs: list[str]
    lenders: list[str]  # the analyses whose posteriors it uses
    tabulated: bool
    simulated: bool
    replicate_batches: int
    digest: str  # of its settings and records


@dataclass(frozen=True)
class StudyOutline:
    folder: str
    layout: str | None
    layout_reads: list[str]
    heading: str  # a digest of the text at the top of the report
    analyses: Mapping[str, AnalysisOutline]
    files: Mapping[str, str]  # the digest of each file that was checked
    code: str


def outline_studies(folders: Iterable[str | Path], results: Path) -> dict[str, StudyOutline]:
    """Checks each study that has changed, and raises one StudyError with all that is wrong."""
    outlines: dict[str, StudyOutline] = {}
    fresh: list[str] = []
    problems: list[str] = []
    for folder in dict.fromkeys(Path(folder).expanduser().resolve() for folder in folders):
        problems += _folder_problems(folder, results, outlines)
        try:
            kept = _kept(folder, results / _OUTLINES / f"{folder.name}.json")
            outlines[folder.name] = kept or _outline(folder)
            fresh += [] if kept else [folder.name]
        except StudyError as error:
            problems += error.problems
    if problems:
        raise StudyError(*problems)
    for name in fresh:
        write_json(results / _OUTLINES / f"{name}.json", asdict(outlines[name]))
    return outlines


def _folder_problems(folder: Path, results: Path, others: Mapping[str, StudyOutline]) -> Iterable[str]:
    for name, other in others.items():
        if name.casefold() == folder.name.casefold():
            yield f"{other.folder} and {folder} would share a results folder. Rename one of them."
    if folder.name.startswith(".") or set(folder.name) & set("{}"):
        yield f"{folder}: a study's name cannot start with a dot or hold braces. Rename the folder."
    if folder.is_relative_to(results / folder.name):
        yield f"{folder}: its results would be written among its inputs. Choose another results folder."


@cache
def _package_digest() -> str:
    return digest(*map(file_digest, sorted(PACKAGE.rglob("*.py"))))


def _kept(folder: Path, path: Path) -> StudyOutline | None:
    try:
        fields = read_json(path)
        unchanged = all(file_digest(folder / file) == expected for file, expected in fields["files"].items())
    except (OSError, ValueError):
        return None
    if not unchanged or fields["folder"] != str(folder) or fields["code"] != _package_digest():
        return None
    analyses = {name: AnalysisOutline(**each) for name, each in fields.pop("analyses").items()}
    return StudyOutline(analyses=analyses, **fields)


def _outline(folder: Path) -> StudyOutline:
    from beachmark.inference.borrowing import open_study

    study = open_study(folder)
    files = ["study.yaml", *(file for settings in study.analyses.values() for file in settings.files())]
    return StudyOutline(
        folder=str(folder),
        layout=study.paper.layout if study.paper else None,
        layout_reads=study.paper.reads if study.paper else [],
        heading=digest(study.title, study.description, study.paper),
        analyses={name: _analysis_outline(folder, settings) for name, settings in study.analyses.items()},
        files={file: file_digest(folder / file) for file in files},
        code=_package_digest(),
    )


def _analysis_outline(folder: Path, settings: "AnalysisSettings") -> AnalysisOutline:
    return AnalysisOutline(
        package=package_of(settings),
        programs=list(settings.programs()),
        lenders=settings.lenders(),
        tabulated=settings.awaits_table,
        simulated=settings.simulate is not None,
        replicate_batches=len(settings.replicate_batches()),
        digest=digest(settings.model_dump_json(), *(file_digest(folder / file) for file in settings.files())),
    )
