"""Gathers a study's convergence checks, tests its answers' sensitivity to the priors, and compares its analyses."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from beachmark.files import write_json
from beachmark.inference.comparison import comparisons
from beachmark.inference.fitting import Fit
from beachmark.inference.sensitivity import bound_warnings, sensitivities, sensitivity_warnings
from beachmark.kinds import Kind
from beachmark.report.study_fits import StudyFits


def run(results: StudyFits, output: str) -> None:
    analyses = {name: _diagnosis(fit) for name, fit in results.fits.items()}
    compared = [asdict(comparison) for comparison in comparisons(results.passed)]
    write_json(Path(output), {"analyses": analyses, "comparisons": compared})


def _diagnosis(fit: Fit) -> dict[str, Any]:
    failures = [
        f"Refit {name} failed the convergence checks, so it is left out: {'; '.join(each.faults)}."
        for name, each in fit.refit_diagnostics.items()
        if not each.passed
    ]
    diagnosis = {
        "convergence": asdict(fit.diagnostics),
        "failures": failures,
        "sensitivity": [],
        "warnings": [],
    }
    if fit.diagnostics.attempts == 0:
        return diagnosis | {"failures": [f"It could not be fitted: {fit.diagnostics.faults[0]}"]}
    if not fit.diagnostics.passed:
        failure = (
            f"The fit failed the convergence checks, so its numbers are withheld: {'; '.join(fit.diagnostics.faults)}. "
            "This usually means that the data leave some parameter almost free. Give tighter `priors`, add records "
            "or choose a simpler model. If only R-hat or ESS failed, raise `sampling.draws`."
        )
        return diagnosis | {"failures": [failure]}
    posterior, kind = fit.posterior, Kind(fit.posterior.settings.kind)
    answers, priors = kind.answers(posterior), kind.priors(posterior.analysis)
    rows = sensitivities(posterior, fit.stats, priors, answers)
    warnings = sensitivity_warnings(rows, answers) + bound_warnings(posterior, priors)
    return diagnosis | {"sensitivity": rows, "warnings": warnings}
