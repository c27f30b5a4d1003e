"""The paper's Table 2."""

from beachmark.report.study_fits import StudyFits
from beachmark.tables.output import Table
from papers.sankararaman2010 import numbers


def table2(results: StudyFits) -> Table:
    caption = (
        "Parameter estimation: the flaw and the error in mm, and C in 1e-13 m/cycle. A true sd is the scatter from "
        "part to part; the others are the uncertainty in the fleet's value."
    )
    rows = [{"distribution": name} | moments for name, moments in numbers.table2(results).items()]
    return Table("table2", caption, rows, simulated=True)


ITEMS = [table2]
