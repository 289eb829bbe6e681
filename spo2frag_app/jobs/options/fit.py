"""The options of `fit`, and the project that they describe."""

import argparse
import math
from dataclasses import replace
from pathlib import Path
from typing import get_args

from spo2frag_app.engine import cases
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility import estimates
from spo2frag_app.engine.fragility.limit_states import LimitState
from spo2frag_app.engine.own import table
from spo2frag_app.engine.own.arranged import arrange
from spo2frag_app.engine.own.fitted import is_collapse
from spo2frag_app.engine.own.scales import INTENSITY_UNITS
from spo2frag_app.engine.own.table import DEMAND_UNITS, KINDS, ROLES, OwnResults
from spo2frag_app.engine.project import Case, Project
from spo2frag_app.engine.results import needed
from spo2frag_app.engine.values import with_value_at, with_values_at
from spo2frag_app.engine.words import first_few, plain_words
from spo2frag_app.files.own_results.reader import read_own_results
from spo2frag_app.files.project_file import is_project, load_project
from spo2frag_app.jobs.options.delivery import add_delivery_options
from spo2frag_app.jobs.options.importing import DECIMAL
from spo2frag_app.jobs.options.limits import limit_state
from spo2frag_app.jobs.options.run import RISK_OPTIONS, with_risk
from spo2frag_app.jobs.options.words import (
    Setting,
    add_settings,
    named,
    number,
    option,
    with_settings,
)

_READING = [
    Setting("--kind", "own_results.kind", "what the results are", choices=tuple(KINDS)),
    option(
        "--column",
        f"what a column holds, by its header or its number from 1: {', '.join(ROLES)}; may be "
        "repeated",
        named,
        "NAME=ROLE",
        repeats=True,
    ),
    Setting("--im", "own_results.measure", "their measure: pga, sa:1.0 or avgsa@1.0", str),
    Setting("--im-unit", "own_results.intensity_unit", "its unit", choices=tuple(INTENSITY_UNITS)),
    Setting(
        "--demand-unit",
        "own_results.demand_unit",
        "a drift as a ratio or in percent, a length's unit, or other",
        lambda text: text.replace("percent", "%"),
        tuple(DEMAND_UNITS),
        "UNIT",
    ),
    Setting("--curve", "own_results.case", "one of the buildings or cases in the file", str),
    Setting(
        "--state", "own_results.state", "the limit state of one column of counts or capacities", str
    ),
    Setting(
        "--unmarked",
        "own_results.unmarked",
        "what a blank demand, or the bare end of an IDA curve, means",
        choices=get_args(table.Unmarked),
    ),
    Setting.of(table.ANALYSES, "own_results.analyses"),
    option("--sheet", "the sheet of a workbook", str, "NAME"),
    DECIMAL,
]
_FITTING = [
    option(
        "--limit",
        "a threshold of the demand: a drift as a ratio, or a length in m; add ~0.3 for a random "
        "one; may be repeated",
        limit_state,
        "NAME=X",
        repeats=True,
    ),
    Setting.of(table.STOPPED_AT, "own_results.stopped_at"),
    Setting.of(table.COLLAPSE_AT, "own_results.collapse_at"),
    Setting.of(table.FLOOR, "own_results.floor"),
    Setting.of(table.CAP, "own_results.cap"),
    option("--beta-u", "model uncertainty", number),
    Setting("--beta-u-everywhere", "variability.model_everywhere", "it holds at every state"),
    Setting("--beta-u-at", "variability.model_state", "the limit state at which it holds", str),
    Setting.of(estimates.SCENARIO_SA, "fragility.scenario_sa"),
    Setting.of(estimates.PLOT_LIMIT, "fragility.plot_limit"),
]
_PROJECT = [
    option("--over", "lay them over the prediction of this project", Path, "PROJECT"),
    option("--add-to", "add them to this project as a case, and save it", Path, "PROJECT"),
    option("--case", "the case of a project to open, or the name of the new one", str, "NAME"),
]


def add_fit_options(parser: argparse.ArgumentParser) -> None:
    kinds = "stripes, capacities, IDA curves or a cloud; or a project that holds them"
    parser.add_argument("file", type=Path, metavar="FILE", help=kinds)
    add_settings(parser, "reading the results", _READING)
    add_settings(parser, "fitting", _FITTING)
    add_settings(parser, "with a project", _PROJECT)
    add_settings(parser, "risk", RISK_OPTIONS)
    add_delivery_options(parser)


def project_from(arguments: argparse.Namespace) -> Project:
    start = _start(arguments)
    project = with_settings(start, arguments)
    own = _with_roles(needed(project.own_results), arguments.column)
    project = replace(project, own_results=own)
    if arguments.beta_u is not None:
        typed = {"variability.model": "typed", "variability.model_beta": arguments.beta_u}
        project = with_values_at(project, typed)
    data = arrange(own)
    if arguments.limit and project.pushover is None and data.demand is None:
        raise InputError(
            f"{own.source} has no demand to place a limit on: its limit states are its own. Leave "
            "out --limit, or name its state.",
            "--state",
        )
    if arguments.limit:
        # A bare number is a value of whatever the analyses measured.
        basis = data.demand.basis if data.demand else "drift"
        states = (replace(s, basis=basis) if s.basis == "drift" else s for s in arguments.limit)
        project = replace(project, limit_states=tuple(states))
    elif arguments.loss_ratios and project.pushover is None and data.demand is None:
        given = (state for state in data.cases[0].states if not is_collapse(state.name))
        states = (LimitState(state.name, state.drift or math.nan) for state in given)
        project = replace(project, limit_states=tuple(states))
    elif project.pushover is None and data.demand and data.demand.basis != "drift":
        kept = (state for state in project.limit_states if state.basis != "drift")
        project = replace(project, limit_states=tuple(kept))
    project = with_risk(project, arguments)
    return (
        cases.with_case_from(start, project)
        if len(start.cases) > 1 and arguments.add_to
        else project
    )


def _start(arguments: argparse.Namespace) -> Project:
    if arguments.over and arguments.add_to:
        raise InputError("Give --over or --add-to, not both.")
    if is_project(arguments.file):
        project = _opened(arguments.file, arguments.case)
        if project.own_results is None or arguments.over or arguments.add_to:
            raise InputError(f"Give a file of results, and then --over {arguments.file.name}.")
        return project
    own = read_own_results(arguments.file, arguments.decimal, arguments.sheet)
    project = Project(cases=(Case(arguments.case),) if arguments.case else ())
    if arguments.over:
        project = _opened(arguments.over, arguments.case)
    elif arguments.add_to and arguments.add_to.exists():
        name = arguments.case or arguments.file.stem
        project = cases.with_new(load_project(arguments.add_to), name)
        cases.check_cases(project.cases)
    elif own.cases and arguments.case in own.cases:
        own = replace(own, case=arguments.case)
    return cases.with_own_results(project, own)


def _opened(path: Path, case: str | None) -> Project:
    project = load_project(path)
    return cases.opened(project, cases.case_index(project, case) if case else 0)


def _with_roles(own: OwnResults, roles: list[tuple[str, str]]) -> OwnResults:
    headers = [column.header for column in own.columns]
    for name, role in roles:
        if role not in ROLES:
            raise InputError(f"'{role}' is none of {', '.join(ROLES)}.", "--column")
        places = [i for i, header in enumerate(headers) if plain_words(header) == plain_words(name)]
        if not places and name.isdecimal() and 1 <= int(name) <= len(headers):
            places = [int(name) - 1]
        if not places:
            raise InputError(
                f"{own.source} has no column '{name}'. There are {first_few(headers, 12)}.",
                "--column",
            )
        for place in places:
            own = with_value_at(own, f"columns.{place}.role", role)
    return own
