from beachmark.pipeline.jobs import run_job

run_job(snakemake.log[0], "compile", snakemake.wildcards.program, snakemake.config["engine"], snakemake.output.program)
