"""Which engine runs."""

import os
import re
import warnings
from collections.abc import Callable, Iterator
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from beachmark.engines.interface import Engine

_OLDEST = (2, 27)
_OLDEST_FOR_CMDSTANPY_2 = (2, 37)
_SUPPORTED = f"CmdStan {_OLDEST[0]}.{_OLDEST[1]} or later"


def find_cmdstan() -> Path | None:
    """The first that will do: $CMDSTAN, the active conda environment's, or the newest that cmdstanpy installed."""
    return next((folder for folder in _candidates() if not _fault(folder)), None)


def settle_engine(name: str, warn: Callable[[str], None]) -> str:
    """`cmdstan` or `stanli`. It tells `warn` of each CmdStan that it passes over."""
    if name not in ("auto", "cmdstan", "stanli"):
        raise ValueError(f"There is no engine '{name}'. Choose from: auto, cmdstan, stanli.")
    if name == "stanli":
        return name
    home, candidates = find_cmdstan(), list(_candidates())
    faults = [_fault(folder) for folder in candidates[: candidates.index(home) if home else None]]
    if not home and name == "cmdstan":
        reason = " ".join(faults) or "CmdStan was not found."
        raise FileNotFoundError(f"{reason} Set CMDSTAN to the folder of {_SUPPORTED}, or use engine=stanli.")
    if faults:
        instead = f"The one in {home}" if home else "stanli"
        warn(f"{' '.join(faults)} {instead} is used instead. To choose, set CMDSTAN to the folder of {_SUPPORTED}.")
    return "cmdstan" if home else "stanli"


def get_engine(name: str = "auto") -> "Engine":
    settled = settle_engine(name, lambda message: warnings.warn(message, stacklevel=4))
    if settled == "cmdstan" and (home := find_cmdstan()):
        from beachmark.engines.cmdstan import CmdStan

        return CmdStan(home)
    from beachmark.engines.embedded import Stanli

    return Stanli()


def _candidates() -> Iterator[Path]:
    if os.environ.get("CMDSTAN"):
        yield Path(os.environ["CMDSTAN"])
    if os.environ.get("CONDA_PREFIX"):
        yield from Path(os.environ["CONDA_PREFIX"]).glob("bin/cmdstan/")
    yield from sorted(Path.home().glob(".cmdstan/cmdstan-*/"), key=cmdstan_version, reverse=True)


def _fault(folder: Path) -> str:
    version = cmdstan_version(folder)
    if not version or not any(folder.glob("bin/stanc*")):
        return f"{folder} holds no built CmdStan."
    too_old = f"CmdStan {'.'.join(map(str, version))} in {folder} is too old"
    if version < _OLDEST:
        return f"{too_old}."
    if version < _OLDEST_FOR_CMDSTANPY_2 and not metadata.version("cmdstanpy").startswith("1."):
        return f"{too_old} for cmdstanpy 2: to use it, run `pip install 'cmdstanpy<2'`."
    return ""


def cmdstan_version(folder: Path) -> tuple[int, ...]:
    try:
        makefile = (folder / "makefile").read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ()
    stated = re.search(r"^CMDSTAN_VERSION *:?= *(\d+(?:\.\d+)+)", makefile, re.MULTILINE)
    return tuple(map(int, stated[1].split("."))) if stated else ()
