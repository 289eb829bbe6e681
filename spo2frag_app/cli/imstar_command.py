"""`spo2frag imstar`: an IM* study of a samples file, a project or a preset."""

import argparse
from pathlib import Path

from spo2frag_app.cli.output import Output
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.imstar.settings import COUNT, PRESETS, StudySettings
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.side_tabs import demand_names
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.files.project_file import is_project, load_project
from spo2frag_app.files.study_inputs import read_samples
from spo2frag_app.jobs.options.delivery import add_delivery_options, deliver
from spo2frag_app.jobs.options.importing import DECIMAL
from spo2frag_app.jobs.options.words import Setting, add_settings, number, option, with_settings
from spo2frag_app.views.content import present
from spo2frag_app.views.study import correlation_table, fit_table
from spo2frag_app.views.tabs import STUDY

_SETTINGS = [
    option("--im", "the samples' intensity; other numeric columns are demands", str, "COLUMN"),
    option(
        "--preset", "one of the paper's two studies, in place of a file", choices=tuple(PRESETS)
    ),
    option("--leave-out", "keep a demand out of IM*", str, "DEMAND", repeats=True),
    DECIMAL,
    Setting("--demand", "study.shown", "the demand whose fragility is counted", str),
    Setting("--limit", "study.limit", "its limit, in the samples' units or in SI", number),
    Setting.of(COUNT, "study.motions.count"),
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="a table of samples, or a project"
    )
    add_settings(parser, "the study", _SETTINGS)
    add_delivery_options(parser)


def _project(arguments: argparse.Namespace) -> Project:
    if bool(arguments.file) == bool(arguments.preset):
        raise InputError("Give a file of samples or a project, or else --preset.")
    if arguments.preset:
        return Project(study=PRESETS[arguments.preset])
    if is_project(arguments.file):
        return load_project(arguments.file)
    samples = read_samples(arguments.file, arguments.im, arguments.decimal)
    if arguments.im is None:
        raise InputError(
            f"Say which column is the intensity: {', '.join(samples.names[:20])}.", "--im"
        )
    return Project(study=StudySettings(structure="samples", samples=samples))


def run(arguments: argparse.Namespace) -> Output:
    project = with_settings(_project(arguments), arguments)
    names = demand_names(project)
    for name in filter(None, [getattr(arguments, "set:study.shown"), *arguments.leave_out]):
        if name not in names:
            raise InputError(f"There is no demand '{name}'. There are {'; '.join(names[:20])}.")
    project = with_value_at(
        project, "study.left_out", (*project.study.left_out, *arguments.leave_out)
    )
    findings = deliver(project, STUDY, arguments)
    study = findings.found
    return Output(
        findings.summary,
        [study.description, *present(correlation_table(project, study), fit_table(project, study))],
        findings.found.notices,
    )
