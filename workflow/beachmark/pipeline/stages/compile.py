"""Readies one Stan program for the engine, and keeps the text that was compiled."""

from pathlib import Path

from beachmark.engines.choice import get_engine
from beachmark.engines.programs import program_source
from beachmark.files import write_text


def run(program: str, engine: str, output: str) -> None:
    get_engine(engine).compile(program_source(program))
    write_text(Path(output), program_source(program))
