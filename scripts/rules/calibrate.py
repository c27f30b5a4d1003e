from beachmark.pipeline.stages import calibrate, logged

with logged(snakemake.log[0]):
    calibrate.run(
        snakemake.wildcards.case,
        int(snakemake.wildcards.batch),
        snakemake.config["seed"],
        snakemake.config["engine"],
        snakemake.output.ranks,
    )
