"""Incremental dynamic analysis: predicted by SPO2IDA, or run."""
