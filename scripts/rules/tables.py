from pathlib import Path

from beachmark_job import run_job

run_job(
    snakemake,
    "tables",
    snakemake.params.folder,
    snakemake.config["seed"],
    snakemake.input.findings,
    Path(snakemake.output.listing).parent,
)
