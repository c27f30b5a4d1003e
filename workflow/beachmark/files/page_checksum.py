"""A checksum inside a page, by which an edit shows wherever the page is kept."""

import re
from pathlib import Path

from beachmark.files.digests import digest

_CHECKSUM = re.compile(r"<!-- beachmark checksum (\w+) -->\n?")


def with_checksum(page: str) -> str:
    return f"{page}<!-- beachmark checksum {digest(page.split())} -->\n"


def was_edited(path: Path) -> bool:
    """False for a page with no checksum. Spacing does not count, since Git may change the line ends."""
    page = path.read_text(encoding="utf-8", errors="replace")
    stated = _CHECKSUM.search(page)
    return stated is not None and stated[1] != digest(_CHECKSUM.sub("", page).split())
