from beachmark_job import run_job

run_job(
    snakemake,
    "calibrate",
    snakemake.wildcards.case,
    int(snakemake.wildcards.batch),
    snakemake.config["seed"],
    snakemake.config["engine"],
    snakemake.output.ranks,
)
