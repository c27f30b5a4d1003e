"""Writes the calibration's table and rank plots, and lists the cases that came out wrong."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
import seaborn as sns
from scipy import stats

from beachmark.core.plotting import PRIOR, Picture, save, themed, wrapped_panels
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
        with themed():
            save(_rank_plot(name, own).labelled(), Path(figures))
        if table["calibrated"].all() == bool(case.fault):
            wrong.append(f"{name}: {'its fault was not caught' if case.fault else 'it is not calibrated'}.\n")
    whole = pd.concat(tables).set_index(["case", "program", "control"]).reset_index()
    write_csv(Path(summary), list(whole.columns), whole.to_dict("records"))
    write_text(Path(failures), "".join(wrong))


def _rank_plot(name: str, rows: pd.DataFrame) -> Picture:
    quantities = dict(by_quantity(rows))
    figure, all_axes = wrapped_panels(len(quantities), _COLUMNS, (2.4 if len(quantities) > 1 else 5, 2.0))
    for axes, (quantity, each) in zip(all_axes, quantities.items(), strict=True):
        axes.axhspan(*stats.binom.interval(0.99, len(each), 1 / _BINS), color=PRIOR, alpha=0.25, linewidth=0)
        sns.histplot(each["rank"].to_numpy(), bins=_BINS, binrange=(0, 1), shrink=0.9, linewidth=0, ax=axes)
        axes.set(title=quantity, xticks=(0, 0.5, 1), ylabel="")
    figure.suptitle(name)
    figure.supxlabel("Rank of the truth. Grey: where 99% of a right program's bars end", fontsize=9)
    return Picture(name, "", figure, simulated=True)
