"""Our value for each row of published.csv."""

from beachmark.inference.gate import monte_carlo_error
from beachmark.report.study_fits import StudyFits
from beachmark.report.verdicts import Computed
from papers.sankararaman2010 import numbers


def table2(results: StudyFits) -> list[Computed]:
    table, replicates = numbers.table2(results), results.replicates(numbers.ANALYSIS)
    rows = [
        Computed("table2", f"prior.{key}", table["prior"][key], illustrative=True) for key in ("flaw.mean", "flaw.sd")
    ]
    for key, value in table["posterior"].items():
        name, moment = ("error_sd", "mean") if key == "error.sd" else key.split(".")
        draws, own = results[numbers.ANALYSIS].draws[name], replicates[replicates["quantity"] == name]
        error = monte_carlo_error(draws / (1e-13 if name == "coefficient" else 1), moment)
        covered = own["truth"].between(own["q05"], own["q95"]).sum()
        note = f"The truth, {table['true'][key]:.3g}, is in the 90% interval for {covered} of {len(own)} more fleets."
        rows.append(Computed("table2", f"posterior.{key}", value, error, True, "" if moment == "sd" else note))
    return rows


ITEMS = [table2]
