"""The pushover curve, its backbone and the equivalent oscillator."""
