from beachmark.pipeline.jobs import run_job

run_job(snakemake.log[0], "report", snakemake.params.folder, snakemake.output.page)
