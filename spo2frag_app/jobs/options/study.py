"""The options that choose an IM* study's structure and motions."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.imstar import settings
from spo2frag_app.engine.imstar.settings import DemandKind, PlanPoint, StructureKind
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.building import DAMPING, STOREY_HEIGHT
from spo2frag_app.engine.values import with_values_at
from spo2frag_app.files.study_inputs import read_modal_data
from spo2frag_app.jobs.options.importing import RECORD_ANSWERS, records_with_options
from spo2frag_app.jobs.options.spectrum import spectrum_from, spectrum_options
from spo2frag_app.jobs.options.words import Setting, add_settings, numbers, option, with_settings

SIMULATED = tuple(kind for kind in get_args(StructureKind) if kind != "samples")
_SPECTRUM = "study.motions.spectrum"


def _named(flag: str, parameter: Parameter, path: str) -> Setting:
    return Setting.of(replace(parameter, option=f"--{flag.replace('_', '-')}"), f"study.{path}")


def _points(text: str) -> tuple[PlanPoint, ...]:
    pairs = [numbers(pair.replace(":", ";")) for pair in text.split(",")]
    if any(len(pair) != 2 for pair in pairs):
        raise argparse.ArgumentTypeError(f"'{text}' is not X:Y,X:Y")
    return tuple(PlanPoint(*pair) for pair in pairs)


# Each group of options, with the structures or the motions that read it.
_OF_STRUCTURES: dict[tuple[str, ...], list[Setting]] = {
    SIMULATED: [
        Setting("--peak", "study.demand", "what the demands measure", choices=get_args(DemandKind)),
        Setting(
            "--motions",
            "study.motions.kind",
            "spectrum by default, or records where they are given",
            choices=("spectrum", "calibrated", "records"),
        ),
        Setting("--two-components", "study.motions.two_components", "shake in x and y"),
        option(
            "--records",
            "a folder or file of records: the motions, or the record that shapes them",
            Path,
            "DIR",
            repeats=True,
        ),
    ],
    ("oscillator", "dampers"): [_named("period", settings.PERIOD, "period")],
    ("building", "dampers"): [_named("storeys", settings.STOREYS, "storeys")],
    ("oscillator", "building", "dampers"): [
        _named("storey_height", STOREY_HEIGHT, "storey_height")
    ],
    ("oscillator", "building", "dampers", "modal"): [_named("damping", DAMPING, "damping")],
    ("building", "modal"): [
        Setting("--direction", "study.direction", "of the demands", choices=("x", "y"))
    ],
    ("building",): [
        *(_named(name, p, f"plan.{name}") for name, p in settings.PLAN_PARAMETERS.items()),
        Setting("--points", "study.plan.points", "from the centre (m)", _points, metavar="X:Y,X:Y"),
    ],
    ("dampers",): [
        _named(f"damper_{name}", p, f"dampers.{name}")
        for name, p in settings.DAMPER_PARAMETERS.items()
    ],
    ("modal",): [option("--modes", "a table of your own modes", Path)],
}
_OF_MOTIONS: dict[tuple[str, ...], list[Setting]] = {
    ("spectrum", "calibrated"): [Setting.of(settings.COUNT, "study.motions.count")],
    ("spectrum",): [
        _named("duration", settings.DURATION, "motions.duration"),
        *spectrum_options(_SPECTRUM),
    ],
}
COUNTING = [
    _named("levels", settings.LEVELS, "levels"),
    _named("top_level", settings.TOP_LEVEL, "top_level"),
]


def add_simulation_options(parser: argparse.ArgumentParser) -> None:
    for kinds, group in _OF_STRUCTURES.items():
        title = "any structure" if kinds == SIMULATED else f"--structure {', '.join(kinds)}"
        add_settings(parser, title, group)
    for kinds, group in _OF_MOTIONS.items():
        add_settings(parser, f"--motions {', '.join(kinds)}", group)
    add_settings(parser, "reading records", RECORD_ANSWERS)


def with_simulation(project: Project, arguments: argparse.Namespace) -> Project:
    """The project with every setting that was given, and with the files that they name."""
    study, given = project.study, vars(arguments)
    structure = arguments.structure or study.structure
    demand = given["set:study.demand"] or study.demand
    if (structure, demand) != (study.structure, study.demand):
        project = replace(project, study=study.with_new_demands(structure=structure))
    project = with_settings(project, arguments)
    kind = given["set:study.motions.kind"] or (
        "records" if arguments.records else study.motions.kind
    )
    if structure:
        _refuse_unread(_OF_STRUCTURES, structure, "--structure", given)
        _refuse_unread(
            _OF_MOTIONS, "samples" if structure == "samples" else kind, "--motions", given
        )

    changes: dict[str, Any] = {"study.motions.kind": kind}
    if arguments.modes:
        changes["study.modal"] = read_modal_data(arguments.modes, arguments.decimal)
    changes[_SPECTRUM] = spectrum_from(arguments, project.study.motions.spectrum)
    if arguments.records:
        records, notes = records_with_options(arguments)
        if kind == "records":
            changes |= {"study.motions.records": records, "study.motions.record_notes": notes}
        elif len(records) > 2:
            raise InputError("Give one record, or two for the two components.", "--records")
        else:
            changes |= {"study.motions.reference": records, "study.motions.reference_notes": notes}
    return with_values_at(project, changes)


def _refuse_unread(
    groups: dict[tuple[str, ...], list[Setting]], kind: str, flag: str, given: dict[str, Any]
) -> None:
    for kinds, group in groups.items():
        for setting in group:
            key = f"set:{setting.path}" if setting.path else setting.flag[2:].replace("-", "_")
            if kind not in kinds and given[key] not in (None, []):
                raise InputError(
                    f"{setting.flag} has no effect on {kind}. It is for {flag} {', '.join(kinds)}."
                )
