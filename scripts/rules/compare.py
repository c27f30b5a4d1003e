from beachmark.pipeline.stages import compare, logged
from beachmark.report.study_fits import StudyFits

with logged(snakemake.log[0]):
    results = StudyFits.in_working_directory(snakemake.params.folder, snakemake.config["seed"])
    compare.run(results, snakemake.output.reproduction)
