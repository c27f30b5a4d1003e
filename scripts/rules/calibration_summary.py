from pathlib import Path

from beachmark_job import run_job

run_job(
    snakemake,
    "calibration_summary",
    list(snakemake.input.batches),
    snakemake.output.summary,
    Path(snakemake.output.summary).with_suffix(".figures"),
    snakemake.output.failures,
)
