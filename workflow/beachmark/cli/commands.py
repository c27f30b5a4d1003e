"""The `beachmark` command."""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from beachmark import __version__
from beachmark.errors import StudyError
from beachmark.kinds import Kind, kind_names
from beachmark.project import PROFILES, SNAKEFILE


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="beachmark", description="Bayesian fatigue-life prediction.")
    parser.add_argument("--version", action="version", version=f"beachmark {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    run = commands.add_parser(
        "run", help="fit studies and write their reports", epilog="Options after -- go to Snakemake."
    )
    run.add_argument(
        "studies", metavar="DIR", nargs="*", help="a folder with a study.yaml (default: the shipped papers)"
    )
    run.add_argument("--out", default="results", help="the folder for the results (default: results)")
    run.add_argument("--cluster", choices=("slurm", "generic"), help="submit the jobs to a scheduler")
    init = commands.add_parser("init", help="write a small commented study that runs as it is")
    init.add_argument("kind", metavar="KIND", choices=kind_names(), help=", ".join(kind_names()))
    init.add_argument("folder", metavar="DIR", type=Path)
    check = commands.add_parser("check", help="validate a study and say what was read, without fitting")
    check.add_argument("folder", metavar="DIR", type=Path)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    split = words.index("--") if "--" in words else len(words)
    arguments = _parser().parse_args(words[:split])
    try:
        if arguments.command == "run":
            where = ["--profile", str(PROFILES / arguments.cluster)] if arguments.cluster else ["--cores", "all"]
            return _run(arguments.studies, Path(arguments.out), where + words[split + 1 :])
        if arguments.command == "init":
            _init(Kind(arguments.kind), arguments.folder)
        else:
            _check(arguments.folder)
    except (StudyError, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _run(studies: list[str], out: Path, options: list[str]) -> int:
    # Snakemake reads --config as YAML, which would split a path at a comma; the environment carries any text.
    config = {"studies": [str(Path(study).resolve()) for study in studies], "results": str(out.resolve())}
    environment = os.environ | {"BEACHMARK_CONFIG": json.dumps(config)}
    out.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-m", "snakemake", "--keep-going", "--rerun-incomplete"]
    command += ["--snakefile", str(SNAKEFILE), "--directory", str(out.resolve()), *options]
    status = subprocess.run(command, env=environment, check=False).returncode
    if status == 0 and (out / "index.html").exists():
        print(f"Open {out / 'index.html'}")
    return status


def _init(kind: Kind, folder: Path) -> None:
    from beachmark.studies.examples import write_example

    write_example(kind, folder)
    print(f"Wrote {folder / 'study.yaml'}, with simulated data. `beachmark run DIR --out OUT` fits it.")


def _check(folder: Path) -> None:
    from beachmark.inference.borrowing import open_study
    from beachmark.studies.records import load_analysis

    study = open_study(folder)
    print(study.title)
    for name, settings in study.analyses.items():
        kind = Kind(settings.kind)
        analysis = load_analysis(study.folder, name, settings, seed=1)
        print(
            f"\n{name} ({settings.kind}{', simulated data' if settings.is_simulated else ''})\n "
            f" {kind.describe(analysis)}"
        )
        for note in analysis.source.notes:
            print(f"  {note}")
        if analysis.source.unread_columns:
            print(f"  Columns not used: {', '.join(analysis.source.unread_columns)}")
        for parameter, prior in kind.priors(analysis).items():
            print(f"  {parameter} ~ {prior}{' (default)' if prior.default else ''}")
    print("\nNo problems found.")
