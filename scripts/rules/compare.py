from beachmark_job import run_job

run_job(snakemake, "compare", snakemake.params.folder, snakemake.config["seed"], snakemake.output.reproduction)
