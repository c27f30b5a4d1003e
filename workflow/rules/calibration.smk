rule calibrate:
    """Draw truths from a case's priors, simulate and fit each, and rank it among the draws."""
    input:
        stamp=stamp("calibrate"),
    output:
        ranks=".calibration/{case}/{batch}.json",
    log:
        ".logs/calibrate/{case}/{batch}.log",
    conda:
        "../../envs/stan.yaml"
    resources:
        mem_mb=growing(4000),
        runtime=growing(60),
    params:
        fingerprint=fingerprint("calibrate"),
    script:
        "../../scripts/rules/calibrate.py"


rule calibration_summary:
    """Test the ranks for uniformity, and plot them."""
    input:
        batches=lambda wildcards: LAUNCH.calibration_batches(),
        stamp=stamp("calibration_summary"),
    output:
        summary="calibration.csv",
        failures=".calibration/failures",
    log:
        ".logs/calibration_summary.log",
    localrule: True
    conda:
        "../../envs/python.yaml"
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        fingerprint=fingerprint("calibration_summary"),
    script:
        "../../scripts/rules/calibration_summary.py"


use rule gate as calibration with:
    input:
        failures=".calibration/failures",
    output:
        touch(".calibration/passed"),
    log:
        ".logs/calibration.log",
