"""From a study.yaml to checked analyses, and the studies that `beachmark init` writes."""
