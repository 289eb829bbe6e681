"""The displacement that a spectrum asks of a capacity curve."""
