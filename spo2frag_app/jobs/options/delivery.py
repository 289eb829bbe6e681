"""The options that save a project and export its findings."""

import argparse
from pathlib import Path

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.parameters import SEED
from spo2frag_app.engine.project import Project
from spo2frag_app.files.atomic import write_atomically
from spo2frag_app.files.overwriting import check_not_inputs, check_not_sources, files_in, identity
from spo2frag_app.files.project_file import SUFFIX, is_project, save_project
from spo2frag_app.jobs.exports import SUFFIXES, check_suffix, content
from spo2frag_app.jobs.findings import Findings, find
from spo2frag_app.jobs.options.report import REPORT_OPTIONS, with_report_options
from spo2frag_app.jobs.options.words import Setting, add_settings, option, unit_system
from spo2frag_app.views.tabs import T, Tab


def add_delivery_options(parser: argparse.ArgumentParser) -> None:
    settings = [
        Setting("--name", "name", "the title of reports and exports", str),
        Setting(
            "--units",
            "units",
            "of tables, figures, reports and messages, and of a pushover file that states none: "
            "SI, US, file (the pushover's own), or a pair such as tonf-mm; options and JSON stay "
            "in SI",
            unit_system,
            metavar="UNITS",
        ),
        Setting.of(SEED, "seed"),
        option("--save", f"write a {SUFFIX} file", Path, "PROJECT"),
        option(
            "--export",
            f"by extension: {' '.join(SUFFIXES)}; also NAME.pelicun.csv and NAME.FIGURE.png; may "
            "be repeated",
            Path,
            "PATH",
            repeats=True,
        ),
    ]
    add_settings(parser, "output", settings)
    add_settings(parser, "the report and figures", REPORT_OPTIONS)


def paths_in(arguments: argparse.Namespace, *apart: str) -> list[Path]:
    """The files and folders that the arguments name."""
    values = [value for key, value in vars(arguments).items() if key not in apart]
    return [
        item
        for value in values
        for item in (value if isinstance(value, list) else [value])
        if isinstance(item, Path)
    ]


def _check_outputs(project: Project, arguments: argparse.Namespace) -> None:
    inputs, outputs = paths_in(arguments, "export", "save"), list(arguments.export)
    opened = [path for path in paths_in(arguments, "export", "save", "compare") if is_project(path)]
    if arguments.save and identity(arguments.save) not in map(identity, opened):
        outputs.append(arguments.save)
    check_not_inputs(outputs, inputs)
    # A file read just now is known by its place. Only an opened project's go by their names.
    read = {path.name for path in files_in(inputs)}
    if opened:
        check_not_sources([path for path in outputs if path.name not in read], project)


def deliver(project: Project, tab: Tab[T], arguments: argparse.Namespace) -> Findings[T]:
    """Run one tab of the project, and write what the arguments ask for."""
    for path in arguments.export:
        check_suffix(path)
    if arguments.save and not is_project(arguments.save):
        raise InputError(
            f"The name of a project ends in {SUFFIX}, and {arguments.save.name} does not.", "--save"
        )
    project = with_report_options(project, arguments)
    _check_outputs(project, arguments)
    findings = find(project, tab)
    if arguments.save:
        save_project(project, arguments.save)
    for path in arguments.export:
        write_atomically(path, content(findings, path.name, arguments.figure_title))
    return findings
