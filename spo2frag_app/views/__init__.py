"""What each figure, table and report section shows, as plain data."""
