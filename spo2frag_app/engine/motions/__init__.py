"""Ground motions: records, spectra, generators and time stepping."""
