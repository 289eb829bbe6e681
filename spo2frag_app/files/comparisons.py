"""Another project's curves, to lay over this one's."""

from dataclasses import replace
from pathlib import Path

from spo2frag_app.engine.analysis import analyse
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.comparison import Comparison
from spo2frag_app.engine.fragility.risk import RiskSettings
from spo2frag_app.engine.progress import Progress, unwatched
from spo2frag_app.files.project_file import load_project


def read_comparison(path: Path, progress: Progress = unwatched) -> Comparison:
    other = replace(load_project(path), risk=RiskSettings())
    try:
        results = analyse(other, progress)
    except InputError as problem:
        raise InputError(f"{path.name} has no curves to compare. {problem}") from problem
    assert results.oscillator and results.fragility
    return Comparison.of(path.stem, results.oscillator.period, results.fragility)
