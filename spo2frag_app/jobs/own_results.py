"""Putting the user's own results into a project, for the window and the command line alike."""

from dataclasses import replace

from spo2frag_app.engine.cases import with_own
from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.own.table import OwnResults
from spo2frag_app.engine.project import Project


def with_own_results(project: Project, own: OwnResults) -> Project:
    """They are laid over the open case's pushover, or stand alone where it has none."""
    project = replace(project, own_results=own)
    return project if project.pushover else standing_alone(project, True)


def standing_alone(project: Project, alone: bool) -> Project:
    """Other cases keep their method."""
    if alone != METHODS[project.method].needs_pushover:
        return project
    if alone and project.cases:
        project = with_own(project, "method", True)
    return replace(project, method="own" if alone else Project().method)
