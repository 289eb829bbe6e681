"""SPO2FRAG for Python: seismic fragility curves from a pushover curve."""

__version__ = "1.0.0"
