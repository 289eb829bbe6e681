"""What `run` starts from: a pushover file, a project or an example, and which case of it."""

import argparse
from dataclasses import replace
from pathlib import Path

from spo2frag_app.engine import cases
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.project import Case, Project
from spo2frag_app.engine.pushover.building import Building
from spo2frag_app.engine.units import UNIT_SYSTEMS
from spo2frag_app.engine.values import value_at, with_value_at
from spo2frag_app.files.project_file import is_project, load_project
from spo2frag_app.files.pushover.found import ImportOptions
from spo2frag_app.files.pushover.reader import PushoverSource, file_curves
from spo2frag_app.jobs.examples import example_project
from spo2frag_app.jobs.options import importing
from spo2frag_app.jobs.options.words import Setting, option

CASE_OPTIONS = [
    option("--case", "the case of a project to open, or the name of a new one", str, "NAME"),
    option("--group", "the case's group, such as 'As built'", str, "NAME"),
    option("--add-to", "add the pushover to this project as a case, and save it", Path, "PROJECT"),
    Setting("--every-curve", "", "make a case of each curve in the file"),
]


def starting_project(arguments: argparse.Namespace) -> tuple[Project, Building | None]:
    """The project, with the described case open, and what the file says of the building."""
    files = arguments.files
    if bool(files) == bool(arguments.example):
        raise InputError("Give a pushover file or a project, or else --example.")
    if arguments.example or is_project(files[0]):
        return _from_project(arguments), None
    reading = importing.read_with_options(arguments)
    project = Project()
    if arguments.add_to and arguments.add_to.exists():
        if not is_project(arguments.add_to):
            raise InputError(f"{arguments.add_to.name} is no project.", "--add-to")
        project = load_project(arguments.add_to)
        stem = reading.name if len(reading.names) > 1 else files[0].stem
        name = arguments.case or cases.unused_name(project, stem, arguments.group or "")
        project = cases.with_new(project, name)
        cases.check_cases(project.cases)
    elif arguments.case:
        project = Project(cases=(Case(arguments.case),))
    asked = getattr(arguments, "set:units")
    units = asked if asked in UNIT_SYSTEMS else project.units
    project = replace(project, pushover=reading.curve.assuming(units))
    if len(reading.names) > 1 and (arguments.save or arguments.add_to or arguments.every_curve):
        source = PushoverSource.of_files(files, arguments.decimal)
        project = replace(
            project, file_curves=file_curves(source, importing.import_options(arguments))
        )
    return project, reading.building


def _from_project(arguments: argparse.Namespace) -> Project:
    reads = importing.import_options(arguments) != ImportOptions(decimal=arguments.decimal)
    if len(arguments.files) > 1 or reads or arguments.no_repair or arguments.add_to:
        raise InputError(
            "A project already holds its curve, so it takes no second file, no options for "
            "reading one, and no --add-to."
        )
    if arguments.example:
        named = (Case(arguments.case),) if arguments.case else ()
        return replace(example_project(arguments.example), cases=named)
    project = load_project(arguments.files[0])
    return cases.opened(project, cases.case_index(project, arguments.case) if arguments.case else 0)


def with_cases(start: Project, project: Project, arguments: argparse.Namespace) -> Project:
    """`project` is `start` with the other options. An added case changes no other."""
    if arguments.add_to and len(start.cases) > 1:
        project = cases.with_case_from(start, project)
    if arguments.group:
        named = replace(project, cases=cases.cases_of(project))
        project = with_value_at(named, f"cases.{project.open_case}.group", arguments.group)
    if not arguments.every_curve:
        return project
    given = [
        path for path in cases.OF_THE_CURVE if value_at(project, path) != value_at(start, path)
    ]
    return cases.with_every_curve(project, given)
