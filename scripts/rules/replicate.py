from beachmark_job import run_job

run_job(
    snakemake,
    "replicate",
    snakemake.params.folder,
    snakemake.wildcards.analysis,
    int(snakemake.wildcards.batch),
    snakemake.config["seed"],
    snakemake.config["engine"],
    snakemake.output.replicates,
    *snakemake.input.tabulated,
)
