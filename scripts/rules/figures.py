from beachmark.pipeline.stages import figures, logged
from beachmark.report.study_fits import StudyFits

with logged(snakemake.log[0]):
    results = StudyFits.in_working_directory(snakemake.params.folder, snakemake.config["seed"])
    figures.run(results, snakemake.output.folder)
