rule summarise:
    """Summarise, check and compare the fits that passed, and gather the warnings."""
    input:
        fits=study_fits,
        study_files=study_files("summarise"),
        stamp=stamp("summarise"),
    output:
        summary="{study}/summary.csv",
        warnings="{study}/warnings.csv",
        findings="{study}/findings.json",
    log:
        "{study}/logs/summarise.log",
    priority: PRIORITY["summarise"]
    conda:
        "../../envs/python.yaml"
    resources:
        mem_mb=growing(2000),
        runtime=growing(30),
    params:
        folder=study_folder,
        upstream_warnings=lambda wildcards: PLAN.upstream_warnings[wildcards.study],
        fingerprint=fingerprint("summarise"),
    script:
        "../../scripts/rules/summarise.py"
