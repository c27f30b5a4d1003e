"""What Snakemake needs: the plan, fingerprints, the results folder, and a stage for each rule."""
