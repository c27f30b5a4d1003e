"""Draws a study's figures as PNG and PDF."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from beachmark.core.plotting import Picture, save, themed
from beachmark.files import write_json
from beachmark.report.figures import pictures_of, placed
from beachmark.report.paper_layouts import layout_items
from beachmark.report.study_fits import StudyFits


def run(folder: str, seed: int, output: str) -> None:
    results = StudyFits.beside(output, folder, seed)
    captions = []
    with themed():
        for analysis, picture in _pictures(results):
            captions.append(placed(picture, analysis))
            save(replace(picture, name=str(captions[-1]["name"])), Path(output))
    write_json(Path(output, ".captions.json"), captions)


def _pictures(results: StudyFits) -> Iterator[tuple[str | None, Picture]]:
    for picture in layout_items(results, "figures"):
        yield None, picture.labelled()
    for name, fit in results.fits.items():
        for picture in pictures_of(fit, wanted=fit.posterior.settings.figures):
            yield name, picture
