"""Simulation-based calibration (Talts et al. 2018): if a program is right, the truth ranks uniformly in its draws."""

from beachmark.project import ROOT

CASES_FILE = ROOT / "config" / "calibration.yaml"
# Data sets to a job.
BATCH = 25
