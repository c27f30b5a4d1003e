"""Where things that are slow to build are kept, for all runs to share."""

import os
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder() -> Path:
    return Path(os.environ.get("BEACHMARK_CACHE") or user_cache_path("beachmark")).resolve()
