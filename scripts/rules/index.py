from beachmark_job import run_job

run_job(
    snakemake,
    "index",
    snakemake.params.folders,
    snakemake.output.page,
    snakemake.output.reproduction,
    snakemake.output.failures,
)
