"""Any spreadsheet or text file as a grid of cells, and the tables within it."""
