from beachmark.pipeline.stages import calibration_summary, logged

with logged(snakemake.log[0]):
    calibration_summary.run(
        list(snakemake.input), snakemake.output.summary, snakemake.output.figures, snakemake.output.failures
    )
