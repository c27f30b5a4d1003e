"""Giving each job the run's own settings.

A job on a cluster reads the Snakefile afresh, perhaps in another folder and with an empty environment. So the main
process resolves all that depends on either, and hands it over in the one variable that it has Snakemake pass on.
"""

import json
import os
from base64 import b64decode, b64encode
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from beachmark.engines.choice import find_cmdstan
from beachmark.files.cache import cache_folder
from beachmark.pipeline.plan import Plan
from beachmark.pipeline.scheduler_log import COMMAND_CONFIG, note

VARIABLE = "BEACHMARK_HANDOVER"


def plan(config: Mapping[str, Any], results: Path | None, *, main: bool, module: bool, conda: bool) -> Plan:
    """A module's config comes from the workflow that uses it, in every job too."""
    if not main and VARIABLE in os.environ:
        handed = json.loads(b64decode(os.environ[VARIABLE]))
        os.environ.update(handed["variables"])
        os.environ.setdefault("PATH", handed["path"])
        return Plan(config if module else handed["config"], results=results, conda=conda)
    from_command = json.loads(os.environ.get(COMMAND_CONFIG, "{}"))
    made = Plan(from_command | dict(config), results=results, conda=conda)
    for message in made.notes:
        note(message)
    _hand_over(made, conda=conda)
    return made


def _hand_over(made: Plan, *, conda: bool) -> None:
    variables = {"BEACHMARK_CACHE": str(cache_folder())}
    if not conda and (home := find_cmdstan()):
        variables["CMDSTAN"] = str(home.resolve())
    handed = {"config": made.config.model_dump(), "variables": variables, "path": os.environ.get("PATH", os.defpath)}
    # Encoded, because Snakemake does not quote a variable's value as a shell needs.
    os.environ.update(variables | {VARIABLE: b64encode(json.dumps(handed).encode()).decode()})
