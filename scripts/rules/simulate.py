from beachmark_job import run_job

run_job(
    snakemake,
    "simulate",
    snakemake.params.folder,
    snakemake.wildcards.analysis,
    snakemake.config["seed"],
    snakemake.output.records,
    snakemake.output.table,
    *snakemake.input.tabulated,
)
