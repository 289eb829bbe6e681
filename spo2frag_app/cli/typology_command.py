"""`spo2frag typology`: damage to one building class, or to an inventory."""

import argparse
from dataclasses import replace
from pathlib import Path

from spo2frag_app.cli.output import Output
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.motions.code_spectra import (
    SPECTRUM_FIELDS,
)
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.typology.library import library, published_classes
from spo2frag_app.engine.typology.own_points import paper_capacities, with_capacities
from spo2frag_app.engine.typology.settings import (
    ELASTIC_DAMPING,
    PLOT_LIMIT,
    TYPED_SD,
    TypologySettings,
)
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.files.inventory import read_inventory
from spo2frag_app.files.inventory_columns import COLUMN_OPTION, ROLES
from spo2frag_app.files.project_file import is_project, load_project
from spo2frag_app.jobs.class_tables import read_classes, read_mapping
from spo2frag_app.jobs.options.delivery import add_delivery_options, deliver
from spo2frag_app.jobs.options.importing import DECIMAL
from spo2frag_app.jobs.options.spectrum import (
    check_complete,
    spectrum_from,
    spectrum_options,
    spectrum_values_given,
)
from spo2frag_app.jobs.options.words import (
    Setting,
    add_settings,
    named,
    numbers,
    option,
    with_settings,
)
from spo2frag_app.views import stock, typology
from spo2frag_app.views.content import Table, present
from spo2frag_app.views.tabs import TYPOLOGY

_DEMAND = [*spectrum_options("typology.spectrum"), DECIMAL]
_POINT = [
    Setting.of(TYPED_SD, "typology.typed_sd"),
    Setting.of(PLOT_LIMIT, "typology.plot_limit"),
    Setting("--method", "typology.method", "atc40 by default", choices=("atc40", "hazus", "n2")),
    Setting(
        "--behaviour",
        "typology.behaviour",
        "ATC-40 structural behaviour type",
        choices=("A", "B", "C"),
    ),
    Setting.of(ELASTIC_DAMPING, "typology.elastic_damping"),
    option("--classes", "a table of classes, each with its Sd or its pushover", Path),
    Setting("--paper-points", "", "the Tizi-Ouzou classes take the paper's points"),
]
_INVENTORY = [
    option(
        COLUMN_OPTION, f"which column has: {', '.join(ROLES)}", named, "ROLE=HEADER", repeats=True
    ),
    option("--mapping", "your own rules from taxonomy strings to classes", Path),
    Setting("--group-by", "typology.group_by", "a column of the inventory", str, metavar="HEADER"),
    Setting(
        "--year-bands",
        "typology.rules.year_bands",
        "the first years of low, moderate and high code",
        numbers,
    ),
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "subject",
        nargs="?",
        metavar="NAME",
        help="a class (RCF2M, or C1M:moderate), an inventory file or a project",
    )
    parser.add_argument("--list", action="store_true", help="list the classes")
    add_settings(parser, "the demand", _DEMAND)
    add_settings(parser, "the performance point", _POINT)
    add_settings(parser, "the inventory", _INVENTORY)
    add_delivery_options(parser)


def run(arguments: argparse.Namespace) -> Output:
    if arguments.list:
        rows = tuple((known.name, known.description) for known in published_classes())
        return Output(
            {"classes": [name for name, _ in rows]},
            [Table("Classes", ("Name", "Description"), rows)],
        )
    if not arguments.subject:
        raise InputError("Name a class, an inventory file or a project.", "--list")
    path = Path(arguments.subject)
    if is_project(path):
        arguments.file = path
        project = load_project(path)
    elif path.suffix or path.is_file():
        arguments.file = path  # so that no export overwrites it
        project = Project(
            typology=TypologySettings(
                selected=None,
                inventory=read_inventory(path, arguments.decimal, dict(arguments.column)),
            )
        )
    else:
        project = Project(typology=TypologySettings(selected=arguments.subject))
    if arguments.column and (is_project(path) or not project.typology.inventory):
        raise InputError("Columns are chosen as an inventory file is read.", COLUMN_OPTION)
    grouped = getattr(arguments, "set:typology.group_by")
    if (grouped or arguments.mapping) and not project.typology.inventory:
        raise InputError("--group-by and --mapping are for an inventory. Give one.")
    project = _with_tables(with_settings(project, arguments), arguments)
    project = _with_demand(project, arguments, from_project=is_project(path))
    findings = deliver(project, TYPOLOGY, arguments)
    assessment = findings.found
    builders = [typology.point_table, typology.damage_table] if project.typology.selected else []
    tables = present(
        *(
            build(project, assessment)
            for build in (
                *builders,
                stock.totals_table,
                stock.class_table,
                stock.points_table,
                stock.cost_table,
                stock.group_table,
                stock.unclassified_table,
            )
        )
    )
    demand = [f"Demand: {assessment.spectrum.description}"] if assessment.spectrum else []
    return Output(findings.summary, [*demand, *tables], findings.found.notices)


def _with_tables(project: Project, arguments: argparse.Namespace) -> Project:
    settings = project.typology
    if arguments.paper_points:
        settings = with_capacities(settings, paper_capacities())
    if arguments.classes:
        # The pushovers join the arguments, so that no export overwrites them.
        capacities, arguments.pushovers = read_classes(
            arguments.classes, arguments.decimal, library(settings.custom)
        )
        settings = with_capacities(settings, capacities)
    if arguments.mapping:
        rules = (*read_mapping(arguments.mapping), *settings.rules.mapping)
        settings = with_value_at(settings, "rules.mapping", rules)
    return replace(project, typology=settings)


def _with_demand(project: Project, arguments: argparse.Namespace, from_project: bool) -> Project:
    """Nothing of the earthquake is left to a default: the user gives Sd, or a whole spectrum."""
    if len(project.typology.rules.year_bands) != 3:
        raise InputError("Give three years.", "--year-bands")
    given = spectrum_values_given(arguments)
    if getattr(arguments, "set:typology.typed_sd") is not None:
        if given or getattr(arguments, "set:typology.method"):
            raise InputError("Give --sd, or a spectrum and a method, not both.")
        own = {each.name for each in project.typology.capacities if each.kind in ("sd", "paper")}
        selected = project.typology.selected
        if selected and library(project.typology.custom).find(selected).name in own:
            raise InputError(f"{selected} has a point of its own already. Leave out one.", "--sd")
        return with_value_at(project, "typology.method", "typed")
    kinds = {own.kind for own in project.typology.capacities}
    asks_for_point = given or getattr(arguments, "set:typology.method")
    if kinds and kinds <= {"sd", "paper"} and not (from_project or asks_for_point):
        return with_value_at(project, "typology.method", "typed")  # any other class is refused
    spectrum = spectrum_from(arguments, project.typology.spectrum, of_any=["magnitude"])
    needed = list(SPECTRUM_FIELDS[spectrum.code])
    if project.typology.method == "hazus":
        needed.append("magnitude")
    if not from_project:
        check_complete(needed, given, "" if given else ", another spectrum, or --sd")
    return with_value_at(project, "typology.spectrum", spectrum)
