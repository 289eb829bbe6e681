"""Another project's curves, to lay over this one's."""

from pathlib import Path

from spo2frag_app.engine.analysis import analyse_up_to
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.comparison import Comparison
from spo2frag_app.engine.motions.measure import NAME_IT
from spo2frag_app.engine.progress import Progress, unwatched
from spo2frag_app.engine.results import needed
from spo2frag_app.files.project_file import load_project


def read_comparison(path: Path, progress: Progress = unwatched) -> Comparison:
    other = load_project(path)
    try:
        results = analyse_up_to("fragility", other, progress)
    except InputError as problem:
        raise InputError(f"{path.name} has no curves to compare. {problem}") from problem
    fragility = needed(results.fragility)
    if not fragility.measure.named:
        raise InputError(f"{path.name} cannot be compared. {NAME_IT} there.")
    return Comparison.of(path.stem, results.period or fragility.measure.period, fragility)
