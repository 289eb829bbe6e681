"""Hazard curves, as they are published."""
