"""Writes the calibration's table and rank plots, and lists the cases that came out wrong."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

from beachmark.core.plotting import POSTERIOR, PRIOR, Picture, panels, save
from beachmark.files import read_json, write_text
from beachmark.inference.calibration.cases import cases
from beachmark.inference.calibration.scores import by_quantity, score
from beachmark.tables.output import write_csv

_BINS, _COLUMNS = 10, 5


def run(batches: Sequence[str], summary: str, figures: str, failures: str) -> None:
    rows = pd.concat(pd.DataFrame(read_json(Path(batch))).assign(case=Path(batch).parent.name) for batch in batches)
    tables, wrong = [], []
    for name, every in rows.groupby("case", sort=False):
        case = cases()[name]
        own = every[every["quantity"].str.fullmatch(case.quantities, na=True)]
        table = score(own)
        tables.append(table.assign(case=name, program=case.settings().programs()[0], control=bool(case.fault)))
        save(_rank_plot(name, own), Path(figures))
        if table["calibrated"].all() == bool(case.fault):
            wrong.append(f"{name}: {'its fault was not caught' if case.fault else 'it is not calibrated'}.\n")
    whole = pd.concat(tables).set_index(["case", "program", "control"]).reset_index()
    write_csv(Path(summary), list(whole.columns), whole.to_dict("records"))
    write_text(Path(failures), "".join(wrong))


def _rank_plot(name: str, rows: pd.DataFrame) -> Picture:
    quantities = dict(by_quantity(rows))
    columns = min(len(quantities), _COLUMNS)
    figure, all_axes = panels(-(-len(quantities) // columns), columns, size=(2.4 if columns > 1 else 5, 2.0))
    for axes, (quantity, each) in zip(all_axes, quantities.items(), strict=False):
        axes.axhspan(*stats.binom.interval(0.99, len(each), 1 / _BINS), color=PRIOR, alpha=0.25, linewidth=0)
        axes.hist(each["rank"], list(np.linspace(0, 1, _BINS + 1)), color=POSTERIOR, alpha=0.8, rwidth=0.9)
        axes.set(title=quantity, xticks=(0, 0.5, 1))
    for axes in all_axes[len(quantities) :]:
        axes.set_visible(False)
    figure.suptitle(name)
    figure.supxlabel("Rank of the truth. Grey: where 99% of a right program's bars end", fontsize=9)
    return Picture(name, "", figure, simulated=True)
