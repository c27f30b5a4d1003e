"""A study's report and the front page."""

import re
from base64 import b64encode
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from beachmark import __version__
from beachmark.files import read_json
from beachmark.report.verdicts import scorecard
from beachmark.studies.loading import StudyFile
from beachmark.tables.output import Table, show


def _with_code(text: str) -> Markup:
    """Escapes the text, and sets what it has between backticks as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _render(template: str, **values: Any) -> str:
    environment = Environment(
        loader=PackageLoader("beachmark.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(show=show, with_code=_with_code)
    environment.globals.update(Table=Table, scorecard=scorecard, version=__version__)
    return environment.get_template(template).render(**values)


def reproduction_of(study: StudyFile, results: Path) -> list[dict[str, Any]]:
    return read_json(results / "reproduction.json") if study.paper else []


def study_page(study: StudyFile, results: Path) -> str:
    figures = [
        figure | {"png": b64encode((results / "figures" / f"{figure['name']}.png").read_bytes()).decode()}
        for figure in read_json(results / "figures" / ".captions.json")
    ]
    return _render(
        "report.html",
        study=study,
        figures=figures,
        paper_tables=read_json(results / "tables" / ".paper.json"),
        reproduction=reproduction_of(study, results),
        **read_json(results / "findings.json"),
    )


def front_page(studies: Mapping[str, StudyFile], results: Path) -> str:
    entries = [
        {
            "name": name,
            "study": study,
            "analyses": list(read_json(results / name / "findings.json")["analyses"].values()),
            "reproduction": reproduction_of(study, results / name),
        }
        for name, study in studies.items()
    ]
    return _render("index.html", entries=entries)
