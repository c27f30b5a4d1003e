from pathlib import Path

from beachmark_job import run_job

run_job(snakemake, "figures", snakemake.params.folder, snakemake.config["seed"], Path(snakemake.output.listing).parent)
