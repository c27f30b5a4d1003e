from beachmark.pipeline.stages import compile, logged

with logged(snakemake.log[0]):
    compile.run(snakemake.wildcards.program, snakemake.config["engine"], snakemake.output.program)
