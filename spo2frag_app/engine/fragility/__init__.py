"""Limit states, variability, fragility estimates and risk."""
