from beachmark.pipeline.stages import logged, summarise
from beachmark.report.study_fits import StudyFits

with logged(snakemake.log[0]):
    results = StudyFits.in_working_directory(snakemake.params.folder, snakemake.config["seed"])
    summarise.run(results, snakemake.input.diagnostics, snakemake.output.summary, snakemake.output.findings)
