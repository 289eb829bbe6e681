"""Options as words, the same on the command line and in the columns of a batch table."""
