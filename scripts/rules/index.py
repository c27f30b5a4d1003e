from beachmark.pipeline.stages import index, logged

with logged(snakemake.log[0]):
    index.run(
        snakemake.params.folders,
        snakemake.output.page,
        snakemake.output.reproduction,
        snakemake.output.failures,
    )
