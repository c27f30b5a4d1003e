from beachmark.pipeline.stages import logged, tabulate

with logged(snakemake.log[0]):
    tabulate.run(snakemake.params.folder, snakemake.wildcards.analysis, snakemake.output.table)
