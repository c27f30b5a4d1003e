"""The `beachmark` command."""

import argparse
import os
import shlex
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from beachmark import __version__
from beachmark.cli.outcome import say
from beachmark.cli.run import run
from beachmark.errors import StudyError
from beachmark.kinds import Kind, kind_names


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="beachmark", description="Bayesian fatigue-life prediction.")
    parser.add_argument("--version", action="version", version=f"beachmark {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    runner = commands.add_parser(
        "run", help="fit studies and write their reports", epilog="Options after -- go to Snakemake."
    )
    runner.add_argument(
        "studies", metavar="DIR", nargs="*", help="a folder with a study.yaml (default: the shipped papers)"
    )
    runner.add_argument("--out", default="results", help="the folder for the results (default: results)")
    runner.add_argument("--cluster", choices=("slurm", "generic"), help="submit the jobs to a scheduler")
    runner.add_argument("--verbose", action="store_true", help="show Snakemake's whole log as it runs")
    init = commands.add_parser("init", help="write an example study, or draft one around your own table")
    init.add_argument("kind", metavar="KIND", choices=kind_names(), help=", ".join(kind_names()))
    init.add_argument("folder", metavar="DIR", type=Path)
    init.add_argument("--data", metavar="FILE", type=Path, help="your table: the study is drafted around a copy of it")
    check = commands.add_parser("check", help="validate a study and say what was read, without fitting")
    check.add_argument("folder", metavar="DIR", type=Path)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    split = words.index("--") if "--" in words else len(words)
    arguments, unknown = _parser().parse_known_args(words[:split])
    if unknown:
        hint = " Options for Snakemake go after --, as in `-- --cores 1`." if arguments.command == "run" else ""
        _parser().error(f"unrecognized arguments: {' '.join(unknown)}.{hint}")
    try:
        if arguments.command == "run":
            options = words[split + 1 :]
            return run(arguments.studies, Path(arguments.out), arguments.cluster, options, verbose=arguments.verbose)
        if arguments.command == "init":
            say(_init(Kind(arguments.kind), arguments.folder, arguments.data))
        else:
            say(_check(arguments.folder))
    except BrokenPipeError:  # the reader has seen enough, as `head` has
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (StudyError, OSError) as error:
        say(str(error).splitlines(), sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _init(kind: Kind, folder: Path, data: Path | None) -> Iterator[str]:
    from beachmark.studies.drafts import write_draft
    from beachmark.studies.examples import write_example

    where = shlex.quote(str(folder))
    if data is None:
        write_example(kind, folder)
        yield f"Wrote {folder / 'study.yaml'}, with simulated data. `beachmark run {where} --out out` fits it."
        return
    draft = write_draft(kind, folder, data)
    yield f"Drafted {folder / 'study.yaml'} around {data.name}."
    if draft.guesses:
        yield f"It takes {', '.join(draft.guesses)}. Correct any that is wrong."
    yield "Put an answer in place of each ??? in it:"
    yield from (f"  {question}" for question in draft.questions)
    yield f"Then `beachmark check {where}` says what it reads."


def _check(folder: Path) -> Iterator[str]:
    from beachmark.cli.check import check_lines  # pandas is slow to import, and `run` does without it

    return check_lines(folder)
