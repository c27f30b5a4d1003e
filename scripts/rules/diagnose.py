from beachmark.pipeline.stages import diagnose, logged
from beachmark.report.study_fits import StudyFits

with logged(snakemake.log[0]):
    results = StudyFits.in_working_directory(snakemake.params.folder, snakemake.config["seed"])
    diagnose.run(results, snakemake.output.diagnostics)
