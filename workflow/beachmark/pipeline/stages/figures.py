"""Draws a study's figures as PNG and PDF."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from beachmark.core.plotting import Picture, save
from beachmark.files import write_json
from beachmark.kinds import Kind
from beachmark.report.paper_layouts import layout_items
from beachmark.report.study_fits import StudyFits


def run(results: StudyFits, output: str) -> None:
    captions = []
    for analysis, picture in _pictures(results):
        save(picture, Path(output))
        caption = f"{picture.caption} Simulated data." if picture.simulated else picture.caption
        captions.append({"analysis": analysis, "name": picture.name, "caption": caption})
    write_json(Path(output, ".captions.json"), captions)


def _pictures(results: StudyFits) -> Iterator[tuple[str | None, Picture]]:
    for picture in layout_items(results, "figures"):
        yield None, picture
    for name, posterior in results.passed.items():
        for picture in Kind(posterior.settings.kind).figures(posterior) if posterior.settings.figures else ():
            simulated = picture.simulated or posterior.settings.is_simulated
            yield name, replace(picture, name=f"{name}_{picture.name}", simulated=simulated)
