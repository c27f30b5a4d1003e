"""Works out a table that an analysis states as a model, such as stress intensities by finite elements."""

from pathlib import Path

from beachmark.files import write_json
from beachmark.kinds import Kind
from beachmark.studies.loading import load_settings


def run(folder: str, name: str, output: str) -> None:
    settings = load_settings(Path(folder), name)
    write_json(Path(output), Kind(settings.kind).tabulate(settings))
