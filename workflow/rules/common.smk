import os
import re
import sys
import threading
from pathlib import Path

from snakemake.settings.types import DeploymentMethod

# In a checkout, the package beside these rules is the one to run, here and in every job.
BESIDE_RULES = Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).resolve().parent
if BESIDE_RULES.joinpath("beachmark").is_dir():
    sys.path.insert(0, str(BESIDE_RULES))
    os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, [str(BESIDE_RULES), os.getenv("PYTHONPATH")])))

from beachmark.errors import StudyError
from beachmark.pipeline import warm_start
from beachmark.pipeline.plan import Plan
from beachmark.pipeline.results_folder import claim, withdraw
from beachmark.pipeline.scheduler_log import announce_whole_run

DEPLOYMENT = workflow.deployment_settings.deployment_method
try:
    PLAN = Plan(config, conda=DeploymentMethod.CONDA in DEPLOYMENT)
    # Cluster jobs read this file too, and a dry run changes nothing.
    CLAIM = claim(PLAN.results) if workflow.is_main_process and not workflow.output_settings.dryrun else None
except (StudyError, OSError) as error:
    sys.exit(str(error))
config.update(PLAN.config.model_dump())


onstart:
    withdraw(str(output) for job in workflow.dag.needrun_jobs() for output in job.output)
    if workflow.local_exec and not DEPLOYMENT:
        warm_start.run_until_exit()
    else:
        warm_start.withhold()


onsuccess:
    # The scheduler leaves timers for its next look at the jobs, and Python would wait a second for them.
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer):
            thread.cancel()


wildcard_constraints:
    study="|".join(map(re.escape, PLAN.studies)),
    analysis="[^/]+",
    program=r"\w+",
    batch=r"\d+",


def everything(wildcards):
    """Snakemake asks for this only if no other target is named."""
    asked = workflow.dag_settings
    if not (asked.until or asked.omit_from or asked.allowed_rules):
        announce_whole_run(PLAN.results, {name: study.layout for name, study in PLAN.studies.items()})
    return [*PLAN.targets(), ".passed"]


def growing(amount):
    """A resource that doubles each time a job is retried."""
    return lambda wildcards, attempt: amount * 2 ** (attempt - 1)


def figure_labels(wildcards):
    return PLAN.figure_labels(wildcards.study, wildcards.name)


def study_folder(wildcards):
    return PLAN.folder(wildcards.study)


def tabulated(wildcards):
    return PLAN.tabulated(wildcards.study, wildcards.analysis)


def study_fits(wildcards):
    return PLAN.fits(wildcards.study)


def analysis_fingerprint(stage):
    return lambda wildcards: PLAN.analysis_fingerprint(stage, wildcards.study, wildcards.analysis)


def study_fingerprint(stage):
    return lambda wildcards: PLAN.study_fingerprint(stage, wildcards.study)
