# A workflow of its own, which pipeline/conda_check.py runs.
rule check:
    """Check the studies in the environment that their jobs will have."""
    input:
        folders="folders.json",
    output:
        checked="checked.json",
    conda:
        "../../envs/python.yaml"
    script:
        "../../scripts/rules/check.py"
