"""Digests of values and of files, and noticing that a file was saved while it was in use."""

import hashlib
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def holds(path: Path, expected: str) -> bool:
    try:
        return file_digest(path) == expected
    except OSError:
        return False


@contextmanager
def unchanged(expected: Mapping[Path, str]) -> Iterator[None]:
    """Raises OSError unless each file has that digest throughout the block. An edit that is undone counts too."""
    before = {path: _last_save(path) for path in expected}
    _refuse([path for path in expected if not holds(path, expected[path])])
    try:
        yield
    finally:  # since the edit may be why the block failed
        _refuse([path for path in expected if _last_save(path) != before[path]])


def _last_save(path: Path) -> tuple[int, ...]:
    try:
        # Opening a file makes NFS ask the server for its times.
        with path.open("rb") as file:
            status = os.fstat(file.fileno())
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _refuse(changed: list[Path]) -> None:
    if changed:
        raise OSError(f"{' and '.join(map(str, changed))} changed during the run. Run the same command again.")
