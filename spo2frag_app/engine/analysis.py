"""Project in, results out. The stages are pure and cached, so this runs after every edit."""

from dataclasses import replace

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.notices import in_step
from spo2frag_app.engine.progress import Interrupted, Progress, unwatched
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results
from spo2frag_app.engine.steps import STEPS

_ORDER = [step.name for step in STEPS]


def analyse(project: Project, progress: Progress = unwatched) -> Results:
    """Returns the whole workflow's results. Raises `InputError` where the project allows none."""
    return _finished(analyse_partly(project, progress))


def analyse_partly(project: Project, progress: Progress = unwatched) -> Results:
    """Returns as much of the workflow as the project allows, with where and why it stopped."""
    results, method = _run(project, progress), METHODS[project.method]
    if method.beside and results.oscillator:
        # The other method is only shown: its limits neither stop nor qualify the result.
        other = _run(replace(project, method=method.beside), progress, "fragility")
        if other.stopped_at and not (other.problem or results.stopped_at):
            return replace(results, stopped_at=other.stopped_at)  # it was interrupted
        results = _placed(method.compare(results, other), "fragility", project)
    return results


def analyse_up_to(step: str, project: Project, progress: Progress = unwatched) -> Results:
    """Returns the results of the steps as far as the one named, or raises `InputError`."""
    return _finished(_run(project, progress, step))


def _finished(results: Results) -> Results:
    if results.stopped_at:
        raise results.problem or Interrupted
    return results


def _run(project: Project, progress: Progress, last: str = _ORDER[-1]) -> Results:
    results = Results()
    for step in STEPS[: _ORDER.index(last) + 1]:
        try:
            for stage in step.stages:
                results = _placed(stage(project, results, progress), step.name, project)
        except InputError as problem:
            return replace(results, stopped_at=problem.step or step.name, problem=problem)
        except Interrupted:
            return replace(results, stopped_at=step.name)
    return results


def _placed(results: Results, step: str, project: Project) -> Results:
    """The new notices get their step, and all are put in the steps' order."""
    notices = in_step(step, results.notices, project.acknowledged)
    return replace(results, notices=tuple(sorted(notices, key=lambda n: _ORDER.index(n.step))))
