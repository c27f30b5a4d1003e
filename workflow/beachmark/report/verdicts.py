"""Computed numbers against printed ones. One rule gives every verdict."""

import csv
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

REPRODUCTION_COLUMNS = ("study", "item", "quantity", "published", "computed", "mcse", "verdict", "note")
VERDICTS = ("matches", "differs", "illustrative")


@dataclass(frozen=True)
class Computed:
    item: str
    quantity: str
    value: float
    mcse: float = 0.0
    illustrative: bool = False  # the paper's inputs are unpublished, so ours are simulated
    note: str = ""  # for an illustrative number, how well it recovers our known truth


@dataclass(frozen=True)
class Printed:
    """A row of a study's published.csv."""

    item: str
    quantity: str
    published: str  # as printed, so that its rounding is known
    width: str = ""  # for the end of an interval, the printed width
    note: str = ""  # why ours would differ; shown only if it does


def read_published(path: Path) -> list[Printed]:
    with path.open(encoding="utf-8", newline="") as file:
        return [Printed(**row) for row in csv.DictReader(file)]


def tolerance(printed: Printed, mcse: float) -> float:
    rounding = 0.5 * 10.0 ** int(Decimal(printed.published).as_tuple().exponent)
    relative = 0.10 * float(printed.width) if printed.width else 0.02 * abs(float(printed.published))
    return max(rounding, 3 * mcse, relative)


def judge(printed: Printed, computed: Computed | None) -> tuple[str, str]:
    """The verdict and its note."""
    if computed is None or math.isnan(computed.value):
        return "differs", "Not computed: a fit that it needs failed the convergence checks."
    if computed.illustrative:
        return "illustrative", " ".join(filter(None, ("From simulated data.", computed.note, printed.note)))
    if abs(computed.value - float(printed.published)) <= tolerance(printed, computed.mcse):
        return "matches", computed.note
    return "differs", " ".join(filter(None, (printed.note or "The cause is unknown.", computed.note)))


def reproduction_rows(
    study: str, published: Iterable[Printed], computed: Iterable[Computed]
) -> Iterator[dict[str, Any]]:
    ours = {(each.item, each.quantity): each for each in computed}
    for printed in published:
        number = ours.pop((printed.item, printed.quantity), None)
        values = (float(number.value), float(number.mcse)) if number else (math.nan, math.nan)
        row = (study, printed.item, printed.quantity, printed.published, *values, *judge(printed, number))
        yield dict(zip(REPRODUCTION_COLUMNS, row, strict=True))
    if ours:
        raise KeyError(f"{study}'s layout computes numbers that published.csv does not list: {list(ours)}")


def scorecard(rows: Iterable[dict[str, Any]]) -> dict[str, int]:
    verdicts = [row["verdict"] for row in rows]
    return {verdict: verdicts.count(verdict) for verdict in VERDICTS}
