from beachmark.pipeline.jobs import run_job

run_job(snakemake.log[0], "compare", snakemake.params.folder, snakemake.config["seed"], snakemake.output.reproduction)
