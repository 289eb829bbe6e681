"""The options of `run`, and the project that they describe."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import get_args

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility import estimates, hazard, risk, variability
from spo2frag_app.engine.ida.dynamic_model import DETERIORATION, Mechanics
from spo2frag_app.engine.ida.fractiles import DriftMeasure, Hysteresis
from spo2frag_app.engine.ida.plateau import PlateauRule
from spo2frag_app.engine.methods import METHODS, PREDICTORS
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover import backbone, building, completion
from spo2frag_app.engine.pushover.completion import StructuralSystem
from spo2frag_app.engine.values import with_values_at
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.hazard.reader import read_hazards
from spo2frag_app.jobs.comparisons import read_comparison
from spo2frag_app.jobs.examples import EXAMPLES
from spo2frag_app.jobs.options import importing
from spo2frag_app.jobs.options.delivery import add_delivery_options
from spo2frag_app.jobs.options.limits import LIMIT_OPTIONS, limit_states_from
from spo2frag_app.jobs.options.start import CASE_OPTIONS, starting_project, with_cases
from spo2frag_app.jobs.options.storeys import STOREY_OPTIONS, building_from
from spo2frag_app.jobs.options.verdict import VERDICT_OPTIONS, with_verdict
from spo2frag_app.jobs.options.words import (
    Setting,
    add_settings,
    hysteresis,
    named,
    named_number,
    number,
    numbers,
    option,
    with_settings,
    words,
)

_SHAPES = ("system", "linear", "sine", "uniform")


def _shape(text: str) -> str | tuple[float, ...]:
    return text if text in _SHAPES else numbers(text)


def _model_beta(text: str) -> str | float:
    return text if text == "monte-carlo" else number(text)


def _hazard_points(text: str) -> tuple[hazard.HazardPoint, ...]:
    return tuple(hazard.HazardPoint(*map(number, named(pair))) for pair in words(text))


_BUILDING = [
    Setting("--masses", "building.masses", "floor masses from the ground up (t)", numbers),
    Setting("--heights", "building.heights", "storey heights from the ground up (m)", numbers),
    Setting.of(building.FIRST_PERIOD, "building.t1"),
    Setting.of(building.SECOND_PERIOD, "building.t2"),
    Setting.of(building.DAMPING, "building.damping"),
    Setting.of(building.GAMMA, "building.gamma"),
    Setting.of(building.EQUIVALENT_MASS, "building.equivalent_mass"),
    Setting.of(building.MASS_RATIO, "building.mass_ratio"),
    option(
        "--shape", f"of mode 1, for the roof alone: {', '.join(_SHAPES)}, or values", _shape, "X,X"
    ),
]
_COMPLETION = [
    Setting(
        "--system",
        "drift.system",
        "the structural system; moment_frame by default",
        choices=get_args(StructuralSystem),
    ),
    Setting(
        "--curve-end",
        "completion.curve_end",
        "the building fails there (the default), or the analysis was stopped",
        choices=get_args(completion.CurveEnd),
    ),
    Setting.of(completion.SOFT_STOREY, "completion.soft_storey"),
    Setting("--no-floors", "completion.add_floors", "add none to a curve that has the roof only"),
]
_OVERRIDES = ", ".join(backbone.BACKBONE_PARAMETERS)
_FIT = [
    Setting("--fit", "fit.scheme", "the kind of backbone", choices=get_args(backbone.FitScheme)),
    Setting.of(backbone.SECANT, "fit.secant"),
    Setting.of(backbone.TRUNCATION, "fit.truncation"),
    option("--backbone", f"override: {_OVERRIDES}", named_number, repeats=True),
]
_METHOD = [
    Setting("--method", "method", "spo2ida by default", choices=tuple(PREDICTORS)),
    Setting("--no-p-delta", "dynamic.p_delta", "dynamic method: the pushover has no P-Delta"),
    Setting(
        "--drift",
        "drift.measure",
        "the drift that thresholds refer to",
        choices=get_args(DriftMeasure),
    ),
    Setting("--plateau", "plateau", "how much of it SPO2IDA counts", choices=get_args(PlateauRule)),
    Setting(
        "--second-opinion", "second_opinion", "SPO2IDA: also run the dynamic method, and compare"
    ),
    Setting(
        "--mechanics",
        "dynamic.mechanics",
        "dynamic method: refined by default",
        choices=get_args(Mechanics),
    ),
    Setting.of(DETERIORATION, "dynamic.deterioration"),
    Setting(
        "--no-higher-modes",
        "drift.higher_modes",
        "SPO2IDA: keep Gamma as it is, though T2 is known",
    ),
    option(
        "--hysteresis",
        "by default pinching, but peak_oriented for the dynamic method without infills",
        hysteresis,
        choices=get_args(Hysteresis),
    ),
    *importing.RECORD_OPTIONS,
]
_FRAGILITY = [
    *LIMIT_OPTIONS,
    Setting(
        "--im",
        "fragility.measure",
        "sa (at T*), sa:1.0, pga, avgsa (GEM's range) or avgsa:0.2-3 (times T*; add @1.0 to fix "
        "the period)",
        str,
    ),
    option("--beta-u", "model uncertainty", _model_beta, "X|monte-carlo"),
    Setting("--beta-u-everywhere", "variability.model_everywhere", "it holds at every state"),
    option("--vary", "a backbone value's dispersion, for monte-carlo", named_number, repeats=True),
    option("--compare", "lay another project's curves over these", Path, "PROJECT", repeats=True),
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
RISK_OPTIONS = [
    Setting.of(risk.LIFE, "risk.life"),
    option("--hazard", "hazard curves: a file or a folder; may be repeated", Path, repeats=True),
    option("--hazard-kind", "what its values are", choices=get_args(hazard.HazardKind)),
    option("--hazard-years", "its values are probabilities in so many years", number),
    option("--site", "its site, by name or number from 1", str, "NAME"),
    option("--return-periods", "years and Sa (g), for no file", _hazard_points, "475=0.3,2475=0.6"),
    Setting("--carry-method-error", "risk.method_error", "into the rates and their intervals"),
    option("--loss-ratios", "one for each limit state, then one for collapse", numbers),
]


def add_run_options(parser: argparse.ArgumentParser) -> None:
    files = "a pushover file, a pair of recorder files, or a project"
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help=files)
    parser.add_argument("--example", choices=EXAMPLES, help="an example, in place of a file")
    add_settings(parser, "reading the pushover", importing.IMPORT_OPTIONS)
    add_settings(parser, "the building", _BUILDING)
    add_settings(parser, "a storey table, and answers to its questions", STOREY_OPTIONS)
    add_settings(parser, "completing the curve", _COMPLETION)
    add_settings(parser, "the backbone", _FIT)
    add_settings(parser, "the method", _METHOD)
    add_settings(parser, "limit states and fragility", _FRAGILITY)
    add_settings(parser, "risk", RISK_OPTIONS)
    add_settings(parser, "the code verdict", VERDICT_OPTIONS)
    add_settings(parser, "cases", CASE_OPTIONS)
    add_delivery_options(parser)


def project_from(arguments: argparse.Namespace) -> Project:
    start, stated = starting_project(arguments)
    project = with_settings(_with_stated(start, stated, arguments), arguments)
    project = replace(project, building=building_from(project, arguments))
    changes: dict[str, object] = {}
    own = METHODS[project.method].settings
    shakes = "dynamic.records" in own or project.second_opinion
    if isinstance(arguments.shape, tuple):
        changes |= {"building.shape_kind": "typed", "building.shape": arguments.shape}
    elif arguments.shape:
        changes["building.shape_kind"] = arguments.shape
    if arguments.hysteresis:
        changes |= {path: arguments.hysteresis for path in own if path.endswith("hysteresis")}
    if getattr(arguments, "set:dynamic.deterioration") and not shakes:
        raise InputError("Only the dynamic method deteriorates. Choose it.", "--method dynamic")
    if arguments.records:
        if not shakes:
            raise InputError(
                "Only the dynamic method uses records. Choose it, or leave them out.",
                "--method dynamic",
            )
        changes["dynamic.records"], changes["dynamic.record_notes"] = (
            importing.records_with_options(arguments)
        )
    changes["limit_states"] = limit_states_from(arguments, project.limit_states)
    if arguments.beta_u == "monte-carlo":
        changes["variability.model"] = "monte_carlo"
    elif arguments.beta_u is not None:
        changes |= {"variability.model": "typed", "variability.model_beta": arguments.beta_u}
    for flag, path, pairs in (
        ("--backbone", "fit.overrides", arguments.backbone),
        ("--vary", "variability.dispersions", arguments.vary),
    ):
        for name, value in pairs:
            if name not in backbone.BACKBONE_PARAMETERS:
                raise InputError(
                    f"'{name}' is none of {', '.join(backbone.BACKBONE_PARAMETERS)}.", flag
                )
            changes[f"{path}.{name}"] = value
    changes["comparisons"] = (*project.comparisons, *map(read_comparison, arguments.compare))
    project = with_risk(with_values_at(project, changes), arguments)
    return with_cases(start, with_verdict(start, project, arguments), arguments)


def _with_stated(
    project: Project, stated: building.Building | None, arguments: argparse.Namespace
) -> Project:
    """What the file says of the building. The user's masses outrank the file's."""
    if stated is None:
        return project
    if getattr(arguments, "set:building.masses"):
        stated = replace(stated, equivalent_mass=None)
    shared = project.building
    masses, heights = stated.masses or shared.masses, stated.heights or shared.heights
    return replace(
        project, building=replace(stated, masses=masses, heights=heights, damping=shared.damping)
    )


def with_risk(project: Project, arguments: argparse.Namespace) -> Project:
    settings, states = project.risk, project.limit_states
    if arguments.hazard and arguments.return_periods:
        raise InputError("Give a hazard file or return periods, not both.", "--hazard")
    if arguments.return_periods:
        settings = replace(settings, hazard=None, more_hazards=(), points=arguments.return_periods)
    if arguments.hazard:
        first, *rest = read_hazards(arguments.hazard, arguments.decimal)
        settings = replace(settings, hazard=first, more_hazards=tuple(rest))
    if table := settings.hazard:
        if arguments.hazard_years is not None:
            table = replace(table, kind="probability", years=arguments.hazard_years)
        table = replace(table, kind=arguments.hazard_kind or table.kind)
        if arguments.site:
            table = replace(table, site=_site(table, arguments.site))
        others = settings.more_hazards
        if arguments.hazard_kind or arguments.hazard_years is not None:
            others = tuple(replace(each, kind=table.kind, years=table.years) for each in others)
        settings = replace(settings, hazard=table, more_hazards=others)
    if ratios := arguments.loss_ratios:
        if len(ratios) - len(states) not in (0, 1):
            raise InputError(
                f"Give {len(states)} loss ratios for the limit states, then one for collapse.",
                "--loss-ratios",
            )
        states = tuple(
            replace(state, loss_ratio=ratio) for state, ratio in zip(states, ratios, strict=False)
        )
        if len(ratios) > len(states):
            settings = replace(settings, collapse_loss_ratio=ratios[-1])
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
