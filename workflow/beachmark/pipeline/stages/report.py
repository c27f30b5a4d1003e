"""Writes a study's report.html."""

from pathlib import Path

from beachmark.files import write_text
from beachmark.report.pages import study_page
from beachmark.studies.loading import load_heading


def run(folder: str, output: str) -> None:
    write_text(Path(output), study_page(load_heading(Path(folder)), Path(output).parent))
