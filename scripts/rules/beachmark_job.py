"""What each rule's script calls. It loads the beachmark that this script came with, and no other.

Snakemake adds all of its own sys.path to a job's. In a conda environment, that would supply packages which are not
pinned, or were built for another Python.
"""

import os
import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any


def run_job(snakemake: Any, stage: str, *arguments: Any) -> None:
    fingerprint = snakemake.params.fingerprint  # now, since reading `params` imports from Snakemake
    choose_packages()
    from beachmark.pipeline import jobs

    jobs.run_job(snakemake, stage, fingerprint, *arguments)


def choose_packages() -> None:
    if os.environ.get("BEACHMARK_IN_CONDA"):
        _keep_to_own_environment()
    _load_beachmark()


def _keep_to_own_environment() -> None:
    def is_outside(path: str | None) -> bool:
        return bool(path) and not any(map(Path(str(path)).is_relative_to, (sys.prefix, sys.base_prefix)))

    sys.path[:] = [path for path in sys.path if path and not is_outside(path)]
    for name, module in list(sys.modules.items()):
        if name not in ("__main__", __name__) and is_outside(getattr(module, "__file__", None)):
            del sys.modules[name]


def _load_beachmark() -> None:
    """By its place, since an installed package lies among the very packages that are kept out."""
    root = Path(__file__).resolve().parents[2]
    package = root.parent if root.name == "_project" else root / "workflow" / "beachmark"
    spec = spec_from_file_location("beachmark", package / "__init__.py")
    assert spec is not None and spec.loader is not None
    sys.modules["beachmark"] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules["beachmark"])
