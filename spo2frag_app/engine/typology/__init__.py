"""Building classes, performance points and damage across a stock."""
