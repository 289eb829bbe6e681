"""Accelerograms: a module for each format, listed in `reader`."""

from spo2frag_app.files.records.channel import RecordOptions, RecordQuestion
from spo2frag_app.files.records.reader import horizontal_records, read_records

__all__ = ["RecordOptions", "RecordQuestion", "horizontal_records", "read_records"]
