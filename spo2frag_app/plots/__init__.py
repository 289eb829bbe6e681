"""What each figure and table shows, as plain data."""
