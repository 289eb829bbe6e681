"""Options in, deliverables out: what the command line, batches and the window share."""
