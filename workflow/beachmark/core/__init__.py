"""The types that a kind is written in: an analysis, its settings, priors, warnings and plots."""
