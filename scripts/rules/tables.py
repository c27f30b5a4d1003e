from beachmark.pipeline.jobs import run_job

run_job(
    snakemake.log[0],
    "tables",
    snakemake.params.folder,
    snakemake.config["seed"],
    snakemake.input.findings,
    snakemake.output.folder,
)
