from beachmark_job import run_job

run_job(snakemake, "compile", snakemake.wildcards.program, snakemake.config["engine"], snakemake.output.program)
