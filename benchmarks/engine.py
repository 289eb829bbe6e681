"""The engine's speed and memory."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.measure import peak_megabytes, report, seconds
from spo2frag_app import Project, analyse
from spo2frag_app.engine.ida.dynamic_model import DynamicSettings
from spo2frag_app.engine.ida.fitted_range import within_range
from spo2frag_app.engine.ida.spo2ida import Spo2ida
from spo2frag_app.engine.imstar.settings import PRESETS, MotionSettings, StudySettings
from spo2frag_app.engine.motions.lanes import LANES
from spo2frag_app.engine.motions.nonlinear import NO_PINCH, HystereticOscillator
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.motions.suite import built_in_suite
from spo2frag_app.engine.progress import unwatched
from spo2frag_app.engine.pushover.backbone import FitSettings
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.fits import fit_backbone
from spo2frag_app.engine.side_tabs import run_study
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.files.records import read_records
from spo2frag_app.jobs.examples import example_project

FAR_FIELD = Path(__file__).resolve().parents[2] / "shared" / "records" / "p695"


def records() -> tuple[str, tuple[Record, ...]]:
    if FAR_FIELD.is_dir():
        return "44 far-field records", read_records([FAR_FIELD])[0]
    return "44 built-in motions", built_in_suite(unwatched, 1)


def spo2ida() -> None:
    inputs = (
        np.random.default_rng(0)
        .uniform([0.1, 0, 1, 0.02, 0, 1], [4, 0.9, 9, 4, 0.95, 40], (100_000, 6))
        .T
    )
    ductility = np.geomspace(1, 40, 10)
    report(
        "SPO2IDA: 100,000 backbones at 10 ductilities",
        seconds(lambda _: Spo2ida(within_range(*inputs).used).strength_ratios(ductility)),
        "s",
        1,
    )

    project = example_project("rc6")
    curve = analyse(project).curve
    roof = np.linspace(0, curve.roof[-1], 5000)
    shear = np.interp(roof, curve.roof, curve.shear)
    report(
        "Quadrilinear fit of 5,000 points",
        seconds(
            lambda n: fit_backbone(PushoverCurve(roof[:, None], shear * (1 + n)), FitSettings())
        ),
        "s",
        0.3,
    )

    drawn = replace(
        project, variability=replace(project.variability, model="monte_carlo", draws=10_000)
    )
    report(
        "Monte Carlo of 10,000 backbones",
        seconds(lambda n: analyse(replace(drawn, seed=n))),
        "s",
        0.5,
    )


def dynamic() -> None:
    name, motions = records()
    project = replace(example_project("rc6"), method="dynamic", dynamic=DynamicSettings(motions))
    analyse(project)
    report(f"Peak memory of an IDA of the six-storey frame, {name}", peak_megabytes(), "MB", 500)


def against_opensees() -> None:
    try:
        from benchmarks.opensees_oscillator import opensees_peak
    except (ImportError, RuntimeError):
        print("| Kernel against OpenSeesPy | skipped: it is not installed | |")
        return
    stiffness = (2 * np.pi) ** 2
    u, force = 2 / stiffness * np.array([0, 1, 4, 40]), 2 * np.array([0, 1, 1.15, 0.3])
    oscillator = HystereticOscillator(u, force, u[:, None], np.zeros(1), 0.05)
    name, motions = records()
    refined = [oscillator.refined(record.acceleration, record.time_step) for record in motions]
    # Ours runs every scale of each record, and theirs one of them: the times are for one run.
    scales = np.linspace(0.5, 1.0, LANES)
    ours, theirs = [], []
    own_time = seconds(
        lambda _: ours.append([oscillator.peaks(*motion, scales)[-1, 0] for motion in refined])
    )
    points = list(zip(u[1:], force[1:], strict=True))
    their_time = seconds(
        lambda _: theirs.append(
            [opensees_peak(points, 0.05, NO_PINCH, *motion) for motion in refined]
        ),
        1,
        warm=False,
    )
    report(
        f"Kernel against OpenSeesPy, for each run on one core, {name}",
        their_time / (own_time / LANES),
        "times",
        600,
        at_least=True,
    )
    report(
        "Largest difference in their peak displacements",
        100 * np.abs(np.divide(ours[0], theirs[0]) - 1).max(),
        "%",
        2,
    )


def studies() -> None:
    weak = MotionSettings(spectrum=replace(MotionSettings().spectrum, ag=0.15))
    cases = [
        ("oscillator", PRESETS["oscillator"], 2),
        ("12-demand building", PRESETS["building"], 5),
        ("nonlinear oscillator at 20 levels", StudySettings("pushover", weak, limit=0.3), 10),
        ("Bouc-Wen building at 20 levels", StudySettings("dampers", weak, limit=0.08), None),
    ]
    for name, settings, target in cases:
        project = replace(example_project("rc6"), study=settings)
        report(
            f"IM*, 500 motions: {name}",
            seconds(lambda n, project=project: run_study(replace(project, seed=n)), 1),
            "s",
            target,
        )


def large_studies() -> None:
    for name, preset in PRESETS.items():
        few, many = (
            with_value_at(Project(study=preset), "study.motions.count", count)
            for count in (500, 5000)
        )
        small, large = (
            seconds(lambda n, project=project: run_study(replace(project, seed=n)), 1)
            for project in (few, many)
        )
        report(f"IM*, 5,000 motions over 500: {name}", large / small, "times", 11)
    report("Their peak memory", peak_megabytes(), "MB", 1000)
