from beachmark_job import run_job

run_job(snakemake, "report", snakemake.params.folder, snakemake.output.page)
