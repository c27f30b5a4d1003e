from beachmark.pipeline.jobs import run_job

run_job(
    snakemake.log[0],
    "calibrate",
    snakemake.wildcards.case,
    int(snakemake.wildcards.batch),
    snakemake.config["seed"],
    snakemake.config["engine"],
    snakemake.output.ranks,
)
