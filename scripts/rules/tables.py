from beachmark.pipeline.stages import logged, tables
from beachmark.report.study_fits import StudyFits

with logged(snakemake.log[0]):
    results = StudyFits.in_working_directory(snakemake.params.folder, snakemake.config["seed"])
    tables.run(results, snakemake.input.findings, snakemake.output.folder)
