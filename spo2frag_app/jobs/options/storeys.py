"""The options that take masses and heights from a storey table."""

import argparse
from dataclasses import replace
from pathlib import Path

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.building import Building
from spo2frag_app.engine.units import LENGTH_UNITS
from spo2frag_app.files.storey_columns import MASS_UNITS
from spo2frag_app.files.storeys import read_storeys, storey_sheets
from spo2frag_app.jobs.options.words import option

_ANSWERS = [
    option("--storey-first", "the table's first row", choices=("roof", "ground")),
    option("--storey-lowest", "what its lowest row is", choices=("base", "floor")),
    option("--storey-levels", "what its heights are", choices=("heights", "elevations")),
    option("--storey-length-unit", "of its heights", choices=tuple(LENGTH_UNITS)),
    option(
        "--storey-mass-unit",
        "t or kg, a force for weights, or one such as kip-s2/in",
        metavar="U",
        choices=tuple(MASS_UNITS),
    ),
    option("--storey-masses", "which of several columns of masses", metavar="N"),
    option("--storey-heights", "which of several columns of heights", metavar="N"),
]
STOREY_OPTIONS = [
    option("--storeys", "masses or weights, and heights or elevations", Path, repeats=True),
    *_ANSWERS,
]


def building_from(project: Project, arguments: argparse.Namespace) -> Building:
    """The project's building, with what the storey tables give."""
    if not arguments.storeys:
        return project.building
    given = {s.flag: getattr(arguments, s.flag[2:].replace("-", "_")) for s in _ANSWERS}
    storeys = read_storeys(
        [sheet for path in arguments.storeys for sheet in storey_sheets(path, arguments.decimal)],
        {flag: answer for flag, answer in given.items() if answer},
        project.units,
    )
    for name in ("masses", "heights"):
        if getattr(storeys, name) and getattr(arguments, f"set:building.{name}"):
            raise InputError(f"The storey table has {name} too. Give them once.", f"--{name}")
    building = storeys.put_in(project.building)
    if storeys.masses:  # they outrank an m* that came with the curve
        return replace(building, equivalent_mass=getattr(arguments, "set:building.equivalent_mass"))
    return building
