"""Writes summary.csv, each analysis's own tables, and all that the report has to say, as findings.json."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from beachmark.core.analysis import Findings, Posterior
from beachmark.core.draws import SUMMARY_COLUMNS, summarise
from beachmark.files import read_json, write_json
from beachmark.inference.replicates import REPLICATE_COLUMNS, recovery
from beachmark.kinds import Kind
from beachmark.pipeline.results_folder import remove_analysis_tables
from beachmark.report.study_fits import StudyFits
from beachmark.tables.output import Table, write_csv, write_table_csv

# A predictive check fails when data as discrepant as the records would arise less often than this.
_LEAST_P_VALUE = 0.01
_RECORDS_SHOWN = 30


def run(results: StudyFits, diagnostics_file: str, summary: str, output: str) -> None:
    diagnostics = read_json(Path(diagnostics_file))
    analyses, rows = {}, []
    for name, fit in results.fits.items():
        remove_analysis_tables(results.folder / name)
        entry = _as_set_up(fit.posterior) | diagnostics["analyses"][name] | {"provenance": fit.provenance}
        if fit.diagnostics.passed:
            found = _as_found(results, fit.posterior)
            entry |= found | {"warnings": found["warnings"] + entry["warnings"]}
            rows += found["summary"]
        analyses[name] = entry
    if any(entry["simulated"] for entry in analyses.values()):
        labels = {name: "simulated" if entry["simulated"] else "recorded" for name, entry in analyses.items()}
        write_csv(
            Path(summary),
            (*SUMMARY_COLUMNS, "data"),
            (row | {"data": labels[row["analysis"]]} for row in rows),
        )
    else:
        write_csv(Path(summary), SUMMARY_COLUMNS, rows)
    write_json(Path(output), {"analyses": analyses, "comparisons": diagnostics["comparisons"]})


def _as_set_up(posterior: Posterior[Any]) -> dict[str, Any]:
    analysis, settings, kind = posterior.analysis, posterior.settings, Kind(posterior.settings.kind)
    fitted = kind.priors(analysis) if posterior.draws else {}
    priors = [
        {"parameter": name, "prior": str(prior), "from": "default" if prior.default else "study"}
        for name, prior in fitted.items()
    ]
    return {
        "title": settings.title or analysis.name,
        "kind": settings.kind,
        "simulated": settings.is_simulated,
        "description": kind.describe(analysis),
        "source": asdict(analysis.source),
        "records": analysis.records.head(_RECORDS_SHOWN).to_dict("records"),
        "record_count": len(analysis.records),
        "priors": priors,
        "truth": dict(analysis.truth),
        "answers": [],
        "summary": [],
        "checks": [],
        "tables": [],
    }


def _as_found(results: StudyFits, posterior: Posterior[Any]) -> dict[str, Any]:
    name, settings, kind = posterior.analysis.name, posterior.settings, Kind(posterior.settings.kind)
    summary = {
        key: {"analysis": name, "quantity": key, **summarise(quantity.draws), "unit": quantity.unit}
        for key, quantity in posterior.quantities.items()
    }
    findings = kind.findings(posterior)
    tables = [replace(table, simulated=table.simulated or settings.is_simulated) for table in findings.tables]
    if settings.simulate and settings.simulate.replicates:
        rows = results.replicate_rows(name)
        write_table_csv(
            results.folder / name / "replicates.csv", Table("replicates", "", rows, True, REPLICATE_COLUMNS)
        )
        tables.append(recovery(rows))
    for table in tables:
        write_table_csv(results.folder / name / f"{table.name}.csv", table)
    return {
        "answers": [asdict(answer) | summary[answer.quantity] for answer in kind.answers(posterior)],
        "summary": list(summary.values()),
        "warnings": [*_failed_checks(findings), *findings.warnings, *_censored_draws(posterior)],
        "checks": [asdict(check) | {"passed": check.p_value >= _LEAST_P_VALUE} for check in findings.checks],
        "tables": [asdict(table) for table in tables if table.in_report],
    }


def _failed_checks(findings: Findings) -> list[str]:
    return [
        f"The model does not fit the records: it fails its predictive check ({check.description.lower()}, "
        f"p {'< 0.001' if check.p_value < 0.001 else f'= {check.p_value:.3f}'}). {check.advice}"
        for check in findings.checks
        if not check.p_value >= _LEAST_P_VALUE
    ]


def _censored_draws(posterior: Posterior[Any]) -> list[str]:
    counts = {name: int(np.isinf(quantity.draws).sum()) for name, quantity in posterior.quantities.items()}
    listed = [
        f"{name} ({count:,} of {posterior.quantities[name].draws.size:,})" for name, count in counts.items() if count
    ]
    if not listed:
        return []
    more = f" and {len(listed) - 6} more" if len(listed) > 6 else ""
    return [
        f"Some draws do not reach failure: {', '.join(listed[:6])}{more}. "
        "They count as infinite in the quantiles, and these quantities have no mean or sd."
    ]
