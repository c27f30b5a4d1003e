"""Creep rupture, under steady loads and under loads that vary."""
