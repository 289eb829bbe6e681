"""A panel for each step. Panels show the project and edit it; they hold no science."""
