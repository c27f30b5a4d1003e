from importlib import import_module

from beachmark_job import choose_packages

choose_packages()
import_module("beachmark.pipeline.conda_check").answer(snakemake.input.folders, snakemake.output.checked)
