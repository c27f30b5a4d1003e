from pathlib import Path

from beachmark.pipeline.jobs import run_job

run_job(
    snakemake,
    "calibration_summary",
    list(snakemake.input),
    snakemake.output.summary,
    Path(snakemake.output.summary).with_suffix(".figures"),
    snakemake.output.failures,
)
