"""Pushover curves, from the files that analysis programs and their users write."""
