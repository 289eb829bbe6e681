"""`spo2frag imstar`: an IM* study of samples, a project, a preset or a structure."""

import argparse
from dataclasses import replace
from pathlib import Path

from spo2frag_app.cli.output import Output
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.imstar.settings import PRESETS, StudySettings
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.side_tabs import demand_names
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.files.project_file import is_project, load_project
from spo2frag_app.files.study_inputs import read_samples
from spo2frag_app.jobs.options.delivery import add_delivery_options, deliver
from spo2frag_app.jobs.options.importing import DECIMAL
from spo2frag_app.jobs.options.study import (
    COUNTING,
    SIMULATED,
    add_simulation_options,
    with_simulation,
)
from spo2frag_app.jobs.options.words import Setting, add_settings, number, option
from spo2frag_app.views.content import present
from spo2frag_app.views.study import correlation_table, fit_table
from spo2frag_app.views.tabs import STUDY

_SETTINGS = [
    option("--im", "the samples' intensity; other numeric columns are demands", str, "COLUMN"),
    option(
        "--preset", "one of the paper's two studies, in place of a file", choices=tuple(PRESETS)
    ),
    option(
        "--other-im",
        "a further intensity, or none; by default, columns such as PGV or Sa",
        str,
        "COLUMN",
        repeats=True,
    ),
    option(
        "--structure", "what is shaken; first_tab and pushover need a project", choices=SIMULATED
    ),
    option("--leave-out", "keep a demand out of IM*", str, "DEMAND", repeats=True),
    DECIMAL,
    Setting("--demand", "study.shown", "the demand whose fragility is counted", str),
    Setting("--limit", "study.limit", "its limit, in the samples' units or in SI", number),
    *COUNTING,
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="a table of samples, or a project"
    )
    add_settings(parser, "the study", _SETTINGS)
    add_simulation_options(parser)
    add_delivery_options(parser)


def _project(arguments: argparse.Namespace) -> Project:
    if arguments.im and arguments.structure:
        raise InputError("A structure's measures are PGA and Sa(T1). This is for samples.", "--im")
    if arguments.structure and not arguments.file and not arguments.preset:
        return Project()
    if bool(arguments.file) == bool(arguments.preset):
        raise InputError("Give a file of samples or a project, or else --preset or --structure.")
    if arguments.preset:
        return Project(study=PRESETS[arguments.preset])
    if is_project(arguments.file):
        return load_project(arguments.file)
    if arguments.structure:
        raise InputError("Samples need no structure. Give one or the other.", "--structure")
    samples = read_samples(arguments.file, arguments.im, arguments.decimal)
    if arguments.im is None:
        raise InputError(
            f"Say which column is the intensity: {', '.join(samples.names[:20])}.", "--im"
        )
    if arguments.other_im:
        others = tuple(name for name in arguments.other_im if name != "none")
        if unknown := [name for name in others if name not in samples.names]:
            raise InputError(
                f"There is no column '{unknown[0]}'. There are {', '.join(samples.names[:20])}.",
                "--other-im",
            )
        samples = replace(samples, measures=others)
    return Project(study=StudySettings(structure="samples", samples=samples))


def run(arguments: argparse.Namespace) -> Output:
    project = with_simulation(_project(arguments), arguments)
    names = demand_names(project)
    measures = project.study.samples.measures if project.study.samples else ()
    # In release 1, a second intensity had to be left out by hand.
    left_out = [name for name in arguments.leave_out if name not in measures]
    for name in filter(None, [getattr(arguments, "set:study.shown"), *left_out]):
        if name not in names:
            raise InputError(f"There is no demand '{name}'. There are {'; '.join(names[:20])}.")
    project = with_value_at(project, "study.left_out", (*project.study.left_out, *left_out))
    findings = deliver(project, STUDY, arguments)
    study = findings.found
    return Output(
        findings.summary,
        [study.description, *present(correlation_table(project, study), fit_table(project, study))],
        findings.found.notices,
    )
