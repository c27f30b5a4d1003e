from beachmark.pipeline.stages import logged, replicate

with logged(snakemake.log[0]):
    replicate.run(
        snakemake.params.folder,
        snakemake.wildcards.analysis,
        int(snakemake.wildcards.batch),
        snakemake.config["seed"],
        snakemake.config["engine"],
        snakemake.output.replicates,
        *snakemake.input.tabulated,
    )
