"""Crack initiation under a spectrum and corrosion, in one part and over a fleet."""
