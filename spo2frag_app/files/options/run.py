"""The options of `run`, and the project that they describe."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import get_args

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility import estimates, hazard, risk, variability
from spo2frag_app.engine.fragility.limit_states import LimitState, ThresholdBasis
from spo2frag_app.engine.ida.drift import StructuralSystem
from spo2frag_app.engine.ida.fractiles import DriftMeasure, Hysteresis
from spo2frag_app.engine.project import Method, Project
from spo2frag_app.engine.pushover import backbone, building
from spo2frag_app.engine.values import with_values_at
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.comparisons import read_comparison
from spo2frag_app.files.examples import EXAMPLES, example_project
from spo2frag_app.files.hazard import read_hazard
from spo2frag_app.files.options import importing
from spo2frag_app.files.options.delivery import add_delivery_options
from spo2frag_app.files.options.words import (
    Setting,
    add_settings,
    hysteresis,
    named,
    named_number,
    number,
    numbers,
    with_settings,
    words,
)
from spo2frag_app.files.project_file import is_project, load_project
from spo2frag_app.files.pushover.found import ImportOptions

_BUILDING = [
    Setting("--masses", "building.masses", "floor masses from the ground up (t)", numbers),
    Setting("--heights", "building.heights", "storey heights from the ground up (m)", numbers),
    Setting.of(building.FIRST_PERIOD, "building.t1"),
    Setting.of(building.SECOND_PERIOD, "building.t2"),
    Setting.of(building.DAMPING, "building.damping"),
    Setting.of(building.GAMMA, "building.gamma"),
    Setting.of(building.EQUIVALENT_MASS, "building.equivalent_mass"),
    Setting.of(building.MASS_RATIO, "building.mass_ratio"),
]
_FIT = [
    Setting("--fit", "fit.scheme", "the kind of backbone", choices=get_args(backbone.FitScheme)),
    Setting.of(backbone.SECANT, "fit.secant"),
    Setting.of(backbone.TRUNCATION, "fit.truncation"),
]
_METHOD = [
    Setting("--method", "method", "spo2ida by default", choices=get_args(Method)),
    Setting("--no-p-delta", "dynamic.p_delta", "dynamic method: the pushover has no P-Delta"),
    Setting(
        "--drift",
        "drift.measure",
        "the drift that thresholds refer to",
        choices=get_args(DriftMeasure),
    ),
    Setting(
        "--system",
        "drift.system",
        "for storey drift from the roof alone",
        choices=get_args(StructuralSystem),
    ),
    Setting(
        "--no-higher-modes",
        "drift.higher_modes",
        "SPO2IDA: keep Gamma as it is, though T2 is known",
    ),
]
_FRAGILITY = [
    Setting.of(variability.YIELD_BETA, "variability.yield_beta"),
    Setting(
        "--beta-u-at", "variability.model_state", "the limit state at which --beta-u holds", str
    ),
    Setting.of(variability.DRAWS, "variability.draws"),
    Setting(
        "--estimator",
        "fragility.estimator",
        "ln(Sa50/Sa16), or ln(Sa84/Sa16)/2",
        choices=("lower", "symmetric"),
    ),
    Setting(
        "--no-damping-correction", "fragility.damping_correction", "leave SPO2IDA at 5% damping"
    ),
    Setting(
        "--bootstrap",
        "fragility.bootstrap",
        "how figures show it",
        choices=("bands", "cloud", "none"),
    ),
    Setting.of(estimates.SCENARIO_SA, "fragility.scenario_sa"),
    Setting.of(estimates.PLOT_LIMIT, "fragility.plot_limit"),
]
_BASES: dict[str, ThresholdBasis] = {
    "": "drift",
    "ductility": "ductility",
    "loss": "strength_loss",
    "roof": "displacement",
}
_SHAPES = ("linear", "sine", "uniform")


def add_run_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="a pushover file, a pair of recorder files, or a project",
    )
    parser.add_argument(
        "--example", choices=EXAMPLES, help="start from an example, in place of a file"
    )
    importing.add_import_options(parser)
    group = add_settings(parser, "the building", _BUILDING)
    group.add_argument(
        "--shape",
        type=_shape,
        metavar="X,X",
        help=f"first mode, where the curve has only the roof: {', '.join(_SHAPES)}, or values",
    )
    group = add_settings(parser, "the backbone", _FIT)
    group.add_argument(
        "--backbone",
        type=named_number,
        action="append",
        default=[],
        metavar="NAME=X",
        help=f"override: {', '.join(backbone.BACKBONE_PARAMETERS)}",
    )
    group = add_settings(parser, "the method", _METHOD)
    group.add_argument(
        "--hysteresis",
        type=hysteresis,
        choices=get_args(Hysteresis),
        help="by default pinching for SPO2IDA, peak_oriented for the dynamic method",
    )
    importing.add_record_options(group)
    group = add_settings(parser, "limit states and fragility", _FRAGILITY)
    group.add_argument(
        "--limit",
        type=_limit_state,
        action="append",
        metavar="NAME=0.01",
        help=(
            "a drift ratio, or ductility:2, loss:0.2 or roof:0.3; add ~0.3 for a random "
            "threshold; may be repeated"
        ),
    )
    group.add_argument(
        "--beta-u",
        type=lambda text: text if text == "monte-carlo" else number(text),
        metavar="X|monte-carlo",
        help="model uncertainty",
    )
    group.add_argument(
        "--beta-u-everywhere",
        dest="set:variability.model_everywhere",
        action="store_const",
        const=True,
        help="--beta-u holds at every limit state, not only at the gravest",
    )
    group.add_argument(
        "--vary",
        type=named_number,
        action="append",
        default=[],
        metavar="NAME=X",
        help="a backbone value's dispersion, for monte-carlo",
    )
    group.add_argument(
        "--compare",
        type=Path,
        action="append",
        default=[],
        metavar="PROJECT",
        help="lay another project's curves over these",
    )
    group = add_settings(parser, "risk", [Setting.of(risk.LIFE, "risk.life")])
    group.add_argument("--hazard", type=Path, metavar="FILE", help="a hazard curve in Sa(T*)")
    group.add_argument(
        "--hazard-kind", choices=get_args(hazard.HazardKind), help="what its values are"
    )
    group.add_argument(
        "--hazard-years",
        type=number,
        metavar="X",
        help="its values are probabilities in so many years",
    )
    group.add_argument("--site", metavar="NAME", help="its site, by name or number from 1")
    group.add_argument(
        "--return-periods",
        type=_hazard_points,
        metavar="475=0.3,2475=0.6",
        help="years and Sa (g), in place of a file",
    )
    group.add_argument(
        "--loss-ratios",
        type=numbers,
        metavar="X,X",
        help="one for each limit state, then one for collapse",
    )
    add_delivery_options(parser)


def _shape(text: str) -> str | tuple[float, ...]:
    return text if text in _SHAPES else numbers(text)


def _hazard_points(text: str) -> tuple[hazard.HazardPoint, ...]:
    return tuple(hazard.HazardPoint(*map(number, named(pair))) for pair in words(text))


def _limit_state(text: str) -> LimitState:
    name, value = named(text)
    value, _, dispersion = value.partition("~")
    basis, _, threshold = value.rpartition(":")
    if basis not in _BASES:
        raise argparse.ArgumentTypeError(f"'{basis}' is none of ductility, loss and roof")
    try:
        return LimitState(name, number(threshold), _BASES[basis], number(dispersion or "0"))
    except argparse.ArgumentTypeError as error:
        raise argparse.ArgumentTypeError(
            f"for the threshold of '{name}', {error}; write it as {name}=0.01"
        ) from error


def project_from(arguments: argparse.Namespace) -> Project:
    project = with_settings(_start(arguments), arguments)
    changes: dict[str, object] = {}
    if arguments.shape:
        typed = isinstance(arguments.shape, tuple)
        changes |= (
            {"building.shape_kind": "typed", "building.shape": arguments.shape}
            if typed
            else {"building.shape_kind": arguments.shape}
        )
    if arguments.hysteresis:
        changes["dynamic.hysteresis" if project.method == "dynamic" else "hysteresis"] = (
            arguments.hysteresis
        )
    if arguments.records:
        if project.method != "dynamic":
            raise InputError(
                "Only the dynamic method uses records. Choose it, or leave them out.",
                "--method dynamic",
            )
        changes["dynamic.records"], changes["dynamic.record_notes"] = (
            importing.records_with_options(arguments)
        )
    if arguments.limit:
        changes["limit_states"] = tuple(arguments.limit)
    if arguments.beta_u == "monte-carlo":
        changes["variability.model"] = "monte_carlo"
    elif arguments.beta_u is not None:
        changes |= {"variability.model": "typed", "variability.model_beta": arguments.beta_u}
    for option, path, pairs in (
        ("--backbone", "fit.overrides", arguments.backbone),
        ("--vary", "variability.dispersions", arguments.vary),
    ):
        for name, value in pairs:
            if name not in backbone.BACKBONE_PARAMETERS:
                raise InputError(
                    f"'{name}' is none of {', '.join(backbone.BACKBONE_PARAMETERS)}.", option
                )
            changes[f"{path}.{name}"] = value
    changes["comparisons"] = (*project.comparisons, *map(read_comparison, arguments.compare))
    return _with_risk(with_values_at(project, changes), arguments)


def _start(arguments: argparse.Namespace) -> Project:
    files = arguments.files
    if bool(files) == bool(arguments.example):
        raise InputError("Give a pushover file or a project, or else --example.")
    if arguments.example or is_project(files[0]):
        project = (
            example_project(arguments.example) if arguments.example else load_project(files[0])
        )
        if (
            len(files) > 1
            or importing.import_options(arguments) != ImportOptions(decimal=arguments.decimal)
            or arguments.no_repair
        ):
            raise InputError(
                "A project already holds its curve, so it takes no second file and no options "
                "for reading one."
            )
        return project
    reading = importing.read_with_options(arguments)
    stated = reading.building or building.Building()
    if getattr(arguments, "set:building.masses"):
        stated = replace(stated, equivalent_mass=None)  # the user's masses outrank the file's
    return Project(pushover=reading.curve, building=stated)


def _with_risk(project: Project, arguments: argparse.Namespace) -> Project:
    settings, states = project.risk, project.limit_states
    if arguments.hazard and arguments.return_periods:
        raise InputError("Give a hazard file or return periods, not both.", "--hazard")
    if arguments.return_periods:
        settings = replace(settings, hazard=None, points=arguments.return_periods)
    if (
        table := read_hazard(arguments.hazard, arguments.decimal)
        if arguments.hazard
        else settings.hazard
    ):
        if arguments.hazard_years is not None:
            table = replace(table, kind="probability", years=arguments.hazard_years)
        table = replace(table, kind=arguments.hazard_kind or table.kind)
        settings = replace(
            settings,
            hazard=replace(table, site=_site(table, arguments.site)) if arguments.site else table,
        )
    if ratios := arguments.loss_ratios:
        if len(ratios) - len(states) not in (0, 1):
            raise InputError(
                f"Give {len(states)} loss ratios for the limit states, then one for collapse.",
                "--loss-ratios",
            )
        states = tuple(
            replace(state, loss_ratio=ratio) for state, ratio in zip(states, ratios, strict=False)
        )
        settings = (
            replace(settings, collapse_loss_ratio=ratios[-1])
            if len(ratios) > len(states)
            else settings
        )
    return replace(project, risk=settings, limit_states=states)


def _site(table: hazard.HazardTable, wanted: str) -> int:
    names = [plain_words(site) for site in table.sites]
    if plain_words(wanted) in names:
        return names.index(plain_words(wanted))
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise InputError(
        f"{table.source} has no site '{wanted}'. There are {'; '.join(table.sites[:12])}.", "--site"
    )
