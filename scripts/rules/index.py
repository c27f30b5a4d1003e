from beachmark.pipeline.jobs import run_job

run_job(
    snakemake.log[0],
    "index",
    snakemake.params.folders,
    snakemake.output.page,
    snakemake.output.reproduction,
    snakemake.output.failures,
)
