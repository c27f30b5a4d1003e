from beachmark_job import run_job

run_job(
    snakemake,
    "prepare",
    snakemake.params.folder,
    snakemake.wildcards.analysis,
    snakemake.config["seed"],
    snakemake.output.records,
    *snakemake.input.tabulated,
)
