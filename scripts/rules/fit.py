from beachmark.pipeline.stages import fit, logged

with logged(snakemake.log[0]):
    fit.run(snakemake.input.records, snakemake.config["engine"], snakemake.threads, snakemake.output.posterior)
