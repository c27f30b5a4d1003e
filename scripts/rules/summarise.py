from beachmark.pipeline.jobs import run_job

run_job(
    snakemake.log[0],
    "summarise",
    snakemake.params.folder,
    snakemake.config["seed"],
    snakemake.output.summary,
    snakemake.output.warnings,
    snakemake.output.findings,
)
