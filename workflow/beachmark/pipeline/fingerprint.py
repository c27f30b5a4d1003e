"""Hashes of the code that a job runs. Snakemake sees only its script, and none of the modules that this imports."""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from beachmark.files.digests import digest, file_digest
from beachmark.project import PACKAGE, SCRIPTS

_IMPORT = re.compile(r"^[ \t]*from ((?:beachmark|papers)[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_FOR_TYPES_ONLY = re.compile(r"^if TYPE_CHECKING:\n(?: .*\n|\n)*", re.MULTILINE)
_code_file_digest = cache(file_digest)


@cache
def _module_file(module: str) -> Path | None:
    stem = (PACKAGE.parent if module.startswith("beachmark") else SCRIPTS).joinpath(*module.split("."))
    return next((path for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file()), None)


@cache
def _imports(module: str) -> list[str]:
    path = _module_file(module)
    found = []
    text = _FOR_TYPES_ONLY.sub("", path.read_text(encoding="utf-8")) if path else ""
    for parent, names in _IMPORT.findall(text):
        found += [parent, *(f"{parent}.{name}" for name in re.findall(r"\w+", names))]
    return [name for name in found if _module_file(name)]


def imported_files(modules: Iterable[str]) -> list[Path]:
    """The files of `modules` and of all the project's modules that they import, at any depth."""
    seen: set[str] = set()
    waiting = list(modules)
    while waiting:
        if (module := waiting.pop()) not in seen:
            seen.add(module)
            waiting += _imports(module)
    return [path for module in sorted(seen) if (path := _module_file(module))]


@cache
def code_digest(*modules: str) -> str:
    return digest(*map(_code_file_digest, imported_files(modules)))


@cache
def package_digest() -> str:
    return digest(*map(_code_file_digest, sorted(PACKAGE.rglob("*.py"))))
