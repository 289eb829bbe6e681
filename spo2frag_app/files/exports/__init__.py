"""What leaves the program: tables, figures, reports and other programs' formats."""
