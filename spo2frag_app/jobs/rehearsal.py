"""A dynamic analysis that nobody waits for, so that the user's first one is quick."""

from dataclasses import replace

from spo2frag_app.engine.analysis import analyse
from spo2frag_app.jobs.examples import example_project


def rehearse() -> None:
    """Leave the compiled kernels and the built-in motions in the user's cache."""
    analyse(replace(example_project("rc6"), method="dynamic"))
