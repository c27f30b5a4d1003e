"""Fitting an analysis, judging the fit, and storing it."""
