"""Where things that are slow to build are kept, for all runs to share."""

import os
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder() -> Path:
    return Path(os.environ.get("BEACHMARK_CACHE") or user_cache_path("beachmark")).resolve()


def cache_variables(spare: Path) -> dict[str, str]:
    """Variables that move the user's whole cache to `spare`, if it is read-only. Snakemake cannot start without one."""
    try:
        (usual := user_cache_path("snakemake")).mkdir(parents=True, exist_ok=True)
        if os.access(usual, os.W_OK):
            return {}
    except OSError:
        pass
    return {"XDG_CACHE_HOME": str(spare), "MPLCONFIGDIR": os.environ.get("MPLCONFIGDIR") or str(spare / "matplotlib")}
