"""What each variant does to the estimates and to coverage."""

import numpy as np

from beachmark.report.study_fits import StudyFits
from beachmark.tables.output import Table
from papers.virkler_style import numbers


def estimates(results: StudyFits) -> Table:
    truth, rows = numbers.truth(results), []
    for quantity in (*truth, "reading_sd"):
        for name, posterior in results.passed.items():
            true = truth.get(quantity, posterior.settings.simulate.noise)
            levels = dict(
                zip(("q05", "q50", "q95"), np.quantile(posterior.flat(quantity), (0.05, 0.5, 0.95)), strict=True)
            )
            rows.append({"quantity": quantity, "analysis": name, "truth": true, **levels})
    return Table("estimates", "Estimates against the truth. B10 is in cycles from 9 mm.", rows, simulated=True)


def coverage(results: StudyFits) -> Table:
    caption = (
        "Forecasts from each length, in mm: panels inside the 90% interval, and errors as fractions of the life left."
    )
    return Table("coverage", caption, numbers.coverage(results).to_dict("records"), simulated=True)


ITEMS = [estimates, coverage]
