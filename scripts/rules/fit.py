from beachmark_job import run_job

run_job(
    snakemake,
    "fit",
    snakemake.input.records,
    snakemake.config["engine"],
    snakemake.threads,
    snakemake.output.posterior,
)
