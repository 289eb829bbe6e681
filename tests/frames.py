"""The seven OpenSees frames, and what their full dynamic analysis gave."""

import csv
import json
from pathlib import Path

import numpy as np

from spo2frag_app import Building, LimitState, Project, read_pushover
from spo2frag_app.engine.pushover.cleaning import clean, usable_curve
from spo2frag_app.engine.pushover.imported import ImportedCurve
from spo2frag_app.engine.tables import published_column

DATA = Path(__file__).parent / "data"
FRAMES = ("steel4", "rc6", "rc3_soft")  # the three that most tests use
SYSTEMS = dict.fromkeys((*FRAMES, "steel12", "rc4_degrading"), "moment_frame") | {
    "infill4": "infilled_frame",
    "wall8": "wall",
}
DRIFTS = (0.005, 0.01, 0.02, 0.03, 0.04)


def building_of(data):
    return Building(
        tuple(data["masses_t"]),
        tuple(data["heights_m"]),
        data["t1_s"],
        data["t2_s"],
        data["damping"],
    )


def frame_project(name):
    data = json.loads((DATA / "frames" / name / "building.json").read_text())
    return Project(
        pushover=read_pushover(DATA / "frames" / name / "pushover.csv").curve,
        building=building_of(data),
        limit_states=tuple(LimitState(f"{drift:.1%}", drift) for drift in DRIFTS),
    )


def stopped_roof(imported, system):
    """The roof alone, up to a 20% loss of strength; infills are pushed on to 70%."""
    curve = usable_curve(clean(imported), imported.length_scale, imported.shear_scale)
    cut = curve.truncated(curve.roof_losing(0.7 if system == "infilled_frame" else 0.2) or np.inf)
    return ImportedCurve(cut.floors[:, -1:], cut.shear, "kN", "m")


def true_fragility(name, period):
    """Medians and betas at the five drifts and collapse, in Sa averaged over one period or more."""
    periods = np.log(published_column("p695_spectra_g", "period_s"))
    with (DATA / "frames" / name / "ida_scale_factors.csv").open() as file:
        rows = list(csv.reader(file))[1:]
    logs = np.array(
        [
            np.log(np.array(row[1:7], float))
            + np.interp(
                np.log(period), periods, np.log(published_column("p695_spectra_g", row[0]))
            ).mean()
            for row in rows
        ]
    )
    return np.exp(logs.mean(axis=0)), logs.std(axis=0, ddof=1)


def errors(name, results):
    """Of the medians, as ratios, and of the betas, as differences."""
    medians, betas = true_fragility(name, results.oscillator.period)
    curves = results.fragility.curves
    return np.array([c.median for c in curves]) / medians - 1, np.array(
        [c.beta for c in curves]
    ) - betas
