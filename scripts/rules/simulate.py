from beachmark.pipeline.stages import logged, simulate

with logged(snakemake.log[0]):
    simulate.run(
        snakemake.params.folder,
        snakemake.wildcards.analysis,
        snakemake.config["seed"],
        snakemake.output.records,
        snakemake.output.table,
        *snakemake.input.tabulated,
    )
