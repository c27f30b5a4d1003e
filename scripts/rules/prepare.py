from beachmark.pipeline.stages import logged, prepare

with logged(snakemake.log[0]):
    prepare.run(
        snakemake.params.folder,
        snakemake.wildcards.analysis,
        snakemake.config["seed"],
        snakemake.output.records,
        *snakemake.input.tabulated,
    )
