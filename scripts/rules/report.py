from beachmark.pipeline.stages import logged, report

with logged(snakemake.log[0]):
    report.run(snakemake.params.folder, snakemake.output.page)
