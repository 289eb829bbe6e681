"""Reading the user's own dynamic results."""
