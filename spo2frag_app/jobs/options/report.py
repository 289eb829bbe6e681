"""The options that set up the report and exported figures."""

import argparse
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from spo2frag_app.engine.cases import case_index
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.report_setup import FIGURE_HEIGHT, FIGURE_WIDTH
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.files.logo import read_logo
from spo2frag_app.jobs.options.words import Setting, option, words
from spo2frag_app.views.tabs import TABS
from spo2frag_app.views.workflow import PARTS


def _names_among(known: list[str]) -> Callable[[str], tuple[str, ...]]:
    def names(text: str) -> tuple[str, ...]:
        given = tuple(name for name in words(text.lower()) if name != "none")
        if unknown := [name for name in given if name not in known]:
            raise argparse.ArgumentTypeError(f"'{unknown[0]}' is none of {', '.join(known)}")
        return given

    return names


def _list_setting(flag: str, path: str, help: str, known: list[str]) -> Setting:
    help = f"{help}: none, or any of {', '.join(known)}"
    return Setting(flag, path, help, _names_among(known), metavar="NAME,NAME")


SIZES = {"report.figure_width": FIGURE_WIDTH, "report.figure_height": FIGURE_HEIGHT}
REPORT_OPTIONS = [
    Setting("--client", "report.client", "on the report's first page, as are the next four", str),
    Setting("--engineer", "report.engineer", "who made the assessment", str),
    Setting("--checker", "report.checker", "who checked it", str),
    Setting("--revision", "report.revision", "such as B", str),
    option("--logo", "a picture, which the project then keeps", Path),
    Setting("--paper", "report.paper", "the report's paper", str.capitalize, ("A4", "Letter")),
    _list_setting("--omit-sections", "report.left_out", "sections", list(PARTS)),
    _list_setting("--report-tabs", "report.tabs", "other tabs", [tab.name for tab in TABS]),
    option("--report-case", "report only this case; may be repeated", str, "NAME", repeats=True),
    Setting("--greyscale", "report.greyscale", "line styles and markers in place of colours"),
    *(Setting.of(parameter, path) for path, parameter in SIZES.items()),
    option("--figure-title", "of exported figures; '' for none"),
]


def with_report_options(project: Project, arguments: argparse.Namespace) -> Project:
    """With those options that are more than a value at a path."""
    for size, parameter in SIZES.items():  # before the project is saved with it
        if (given := getattr(arguments, f"set:{size}")) is not None:
            parameter.check(given)
    if arguments.logo:
        project = with_value_at(project, "report.logo", read_logo(arguments.logo))
    if chosen := [case_index(project, name) for name in arguments.report_case]:
        cases = (replace(case, reported=i in chosen) for i, case in enumerate(project.cases))
        project = replace(project, cases=tuple(cases))
    return project
