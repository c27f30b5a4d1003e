from beachmark_job import run_job

run_job(
    snakemake,
    "summarise",
    snakemake.params.folder,
    snakemake.config["seed"],
    snakemake.output.summary,
    snakemake.output.warnings,
    snakemake.output.findings,
    snakemake.params.upstream_warnings,
)
