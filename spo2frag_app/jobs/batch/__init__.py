"""Many buildings at once: a table of them in, a table of results out."""
