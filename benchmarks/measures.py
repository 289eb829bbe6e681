"""The validation of other intensity measures, and of the hazard between periods."""

from collections.abc import Iterator

import numpy as np

from benchmarks.engine import FAR_FIELD
from spo2frag_app import analyse
from spo2frag_app.engine.fragility.risk import annual_rate
from spo2frag_app.engine.fragility.site import hazard_in
from spo2frag_app.engine.measures import fragility_in
from spo2frag_app.engine.motions.measure import IntensityMeasure, measure_named
from spo2frag_app.engine.values import with_value_at, with_values_at
from spo2frag_app.files.hazard.reader import read_hazards
from spo2frag_app.files.records import read_records
from tests.frames import SYSTEMS, frame_project, true_fragility

NEW_ZEALAND = FAR_FIELD.parents[1] / "samples" / "hazard" / "openquake_nz_periods"
MEASURES = ("sa", "sa:1.0", "avgsa", "avgsa:0.2-3")


def measure_errors(frames: tuple[str, ...] = tuple(SYSTEMS)) -> dict[str, tuple[float, float]]:
    """The mean error of the median, and of beta, by the dynamic method with the P-695 records."""
    changes = {"method": "dynamic", "dynamic.records": read_records([FAR_FIELD])[0]}
    errors: dict[str, list[tuple[float, float]]] = {name: [] for name in MEASURES}
    for frame in frames:
        project = with_values_at(frame_project(frame), {**changes, "drift.system": SYSTEMS[frame]})
        results = analyse(project)
        for name in MEASURES:
            measure = measure_named(name, results.oscillator.period)
            found = fragility_in(project, results, measure).curves
            for curve, median, beta in zip(
                found, *true_fragility(frame, measure.periods), strict=True
            ):
                errors[name].append((curve.median / median - 1, curve.beta - beta))
    return {name: tuple(np.abs(found).mean(axis=0)) for name, found in errors.items()}


def left_out_errors() -> Iterator[tuple[str, list[float]]]:
    """At each site, SA(1.0) from its neighbours: Sa at 475 and 2475 years, and two rates."""
    tables = read_hazards([NEW_ZEALAND])
    others = tuple(table for table in tables if table.measure != "SA(1.0)")
    for index, site in enumerate(tables[0].sites):
        true, found = (
            hazard_in(with_value_at(each, "0.site", index), IntensityMeasure(1.0))
            for each in (tables, others)
        )
        sa = true.sa_at(1 / np.array([475, 2475]))
        rates = annual_rate(found, sa, np.full(2, 0.4)) / annual_rate(true, sa, np.full(2, 0.4))
        yield site, [*(found.sa_at(1 / np.array([475, 2475])) / sa - 1), *(rates - 1)]
