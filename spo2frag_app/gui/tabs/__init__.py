"""The three tabs: each is a toolbox of panels beside four panes of results."""
