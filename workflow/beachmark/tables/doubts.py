"""What reading a table leaves in doubt."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Doubt:
    """It needs no fit, so `check` shows it. It becomes a warning with this code."""

    code: str
    message: str
    serious: bool = False
    # For an unread column of the records: each row's band of like values, to test against the fit's residuals.
    # Empty if the column has no such bands, and None if the doubt is of another sort.
    bands: Sequence[int] | None = None
