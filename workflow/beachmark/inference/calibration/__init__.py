"""Simulation-based calibration (Talts et al. 2018): if a program is right, the truth ranks uniformly in its draws."""
