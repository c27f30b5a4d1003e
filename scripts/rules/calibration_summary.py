from beachmark.pipeline.jobs import run_job

run_job(
    snakemake.log[0],
    "calibration_summary",
    list(snakemake.input),
    snakemake.output.summary,
    snakemake.output.figures,
    snakemake.output.failures,
)
