"""Figures and tables of the IDA curves, the drift conversion and the records."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from spo2frag_app.engine.ida.drift import second_mode_ratio
from spo2frag_app.engine.motions.linear import response_spectra
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results
from spo2frag_app.engine.values import Array
from spo2frag_app.plots.content import Table, column_table, value_table
from spo2frag_app.plots.figure import (
    INK,
    Axis,
    Cloud,
    Figure,
    Guide,
    Item,
    Line,
    palette_colour,
    thinned,
)
from spo2frag_app.plots.pushover import BACKBONE_COLOUR

SPECTRUM_PERIODS = np.geomspace(0.05, 5, 60)
RECORDS_DRAWN = 50


def sa_label(results: Results) -> str:
    return f"Sa(T* = {results.oscillator.period:.3g} s, 5%) (g)" if results.oscillator else "Sa (g)"


def drift_name(results: Results) -> str:
    return "Roof drift" if results.profile and results.profile.measure == "roof" else "Storey drift"


def _fractile_lines(x: Sequence[Array] | Array, y: Array, label: str, colour: str) -> list[Item]:
    return [
        Line(x[1], y[1], f"{label}median", colour),
        Line(x[0], y[0], f"{label}16 and 84%", colour, "dashed", 1),
        Line(x[2], y[2], "", colour, "dashed", 1),
    ]


def _padded(curves: Sequence[Array]) -> Array:
    length = max(map(len, curves))
    return np.array(
        [np.pad(curve, (0, length - len(curve)), constant_values=np.nan) for curve in curves]
    )


def ida_figure(project: Project, results: Results) -> Figure | None:
    dynamic, predicted = results.dynamic, results.predicted
    own = dynamic if project.method == "dynamic" else predicted
    if own is None:
        return None
    drawn = [(index, t) for index, t in enumerate(results.thresholds) if not t.is_collapse]
    end = max([115 * own.end_drift, *(105 * t.drift for _, t in drawn)])
    items: list[Item] = []
    if dynamic:
        drifts = [np.append(100 * drift, max(end, 100 * drift[-1])) for drift in dynamic.drift]
        items.append(
            Cloud(
                _padded(drifts),
                _padded([np.append(sa, sa[-1]) for sa in dynamic.sa]),
                "Single records",
            )
        )
    shown = [
        (results.spo2ida_fragility, "SPO2IDA ", BACKBONE_COLOUR),
        (results.fragility, "Dynamic " if dynamic else "SPO2IDA ", INK),
    ]
    for fragility, label, colour in shown:
        if fragility:
            drift = np.append(100 * fragility.drift, max(end, 100 * fragility.drift[-1]))
            flat = np.pad(fragility.fractiles, ((0, 0), (0, 1)), "edge")
            items += _fractile_lines([drift] * 3, flat, label, colour)
    if not results.fragility and predicted and not dynamic:
        items += _fractile_lines(100 * predicted.drift, predicted.sa, "SPO2IDA ", INK)
    items += [
        Guide(100 * t.drift, t.name, palette_colour(t.colour), f"drift {index}")
        for index, t in drawn
    ]
    top = 1.15 * results.fragility.fractiles.max() if results.fragility else None
    return Figure(
        "ida",
        "IDA curves",
        Axis(f"{drift_name(results)} (%)", 0, end),
        Axis(sa_label(results), 0, top),
        tuple(items),
    )


def normalised_figure(project: Project, results: Results) -> Figure | None:
    if (ida := results.normalised) is None or results.fit is None:
        return None
    backbone = results.fit.backbone
    roof, shear = backbone.outline()
    ductility = np.append(ida.ductility, 1.15 * ida.ductility[-1])
    ratios = np.column_stack([ida.ratios, ida.ratios[:, -1]])
    outline = Line(
        roof / backbone.yield_displacement,
        shear / backbone.yield_shear,
        "Backbone",
        BACKBONE_COLOUR,
    )
    items = (*_fractile_lines([ductility] * 3, ratios, "SPO2IDA ", INK), outline)
    return Figure(
        "spo2ida",
        "SPO2IDA, normalised",
        Axis("Ductility μ", 0),
        Axis("Strength ratio R", 0),
        items,
        "upper left",
    )


def normalised_table(project: Project, results: Results) -> Table | None:
    if (ida := results.normalised) is None:
        return None
    return column_table(
        "SPO2IDA, normalised",
        dict(zip(("Ductility", "R16", "R50", "R84"), (ida.ductility, *ida.ratios), strict=True)),
    )


def fractile_table(project: Project, results: Results) -> Table | None:
    if (fragility := results.fragility) is None:
        return None
    columns = {
        f"Sa {share}% (g)": sa for share, sa in zip((16, 50, 84), fragility.fractiles, strict=True)
    }
    return column_table(
        "IDA fractiles, with added variability",
        {f"{drift_name(results)} (%)": 100 * fragility.drift, **columns},
    )


def distortion_figure(project: Project, results: Results) -> Figure | None:
    if (profile := results.profile) is None:
        return None
    roof = np.linspace(0, profile.roof[-1], 300)[1:]
    items: list[Item] = [
        Line(100 * roof / profile.height, profile.distortion_at(roof), "COD", palette_colour(0))
    ]
    if (
        results.predicted
        and results.normalised
        and results.oscillator
        and project.method == "spo2ida"
    ):
        gamma = results.predicted.effective_gamma
        reach = gamma * results.normalised.ductility * results.oscillator.yield_displacement
        items.append(
            Line(
                100 * reach / profile.height, gamma, "Γ effective, on the median", palette_colour(2)
            )
        )
    return Figure(
        "conversion", "Drift conversion", Axis("Roof drift (%)", 0), Axis("Factor", 0), tuple(items)
    )


def conversion_table(project: Project, results: Results) -> Table | None:
    profile, oscillator = results.profile, results.oscillator
    if profile is None or oscillator is None:
        return None
    at_yield, at_end = profile.distortion_at(
        np.array([oscillator.backbone.yield_displacement, profile.roof[-1]])
    ).tolist()
    rows: list[tuple[str, float | str, None]] = [
        ("Demand", drift_name(results), None),
        ("COD at yield", at_yield, None),
        ("COD at the end", at_end, None),
    ]
    raised = results.predicted and results.predicted.raises_gamma
    if results.predicted and results.normalised and project.method == "spo2ida" and raised:
        gamma = results.predicted.effective_gamma
        rows += [
            ("Sa(T2)/Sa(T*)", second_mode_ratio(oscillator), None),
            (
                "Γ effective at yield",
                float(np.interp(1, results.normalised.ductility, gamma)),
                None,
            ),
            ("Γ effective at the end", float(gamma[-1]), None),
        ]
    return value_table("Drift conversion", *rows)


@lru_cache(maxsize=2)
def _spectra(records: tuple[Record, ...]) -> Array:
    return np.array(
        [response_spectra(r.acceleration, r.time_step, SPECTRUM_PERIODS) for r in records]
    )


def spectra_figure(project: Project, results: Results) -> Figure | None:
    if not results.records or results.oscillator is None:
        return None
    spectra = _spectra(results.records)
    items = (
        Cloud(SPECTRUM_PERIODS, spectra, "Records", opacity=0.5),
        Line(SPECTRUM_PERIODS, np.exp(np.log(spectra).mean(axis=0)), "Geometric mean"),
        Guide(results.oscillator.period, "T*", palette_colour(0), in_legend=True),
    )
    return Figure(
        "spectra",
        "Record spectra, unscaled",
        Axis("Period (s)", log=True),
        Axis("Sa, 5% (g)", log=True),
        items,
        "lower left",
    )


def accelerogram_figure(project: Project, results: Results) -> Figure | None:
    """Every record on a line of its own, scaled to its own peak."""
    if not (records := (results.records or project.dynamic.records)[:RECORDS_DRAWN]):
        return None
    lines = tuple(
        Line(
            *thinned(r.times, number + 0.6 * r.acceleration / r.pga, 600),
            colour=palette_colour(number - 1),
            width=1,
        )
        for number, r in enumerate(records, 1)
    )
    return Figure(
        "accelerograms",
        "Accelerograms, each over its PGA",
        Axis("Time (s)", 0),
        Axis("Record, in the table's order"),
        lines,
    )


def record_table(project: Project, results: Results) -> Table | None:
    if not (records := results.records or project.dynamic.records):
        return None
    rows = tuple(
        (
            r.name,
            r.time_step,
            r.acceleration.size,
            r.pga,
            float(np.diff(r.strong_phase())[0]),
            float(r.arias()[-1]),
        )
        for r in records
    )
    return Table(
        "Records",
        ("Record", "Time step (s)", "Points", "PGA (g)", "Duration 5-95% (s)", "Arias (m/s)"),
        rows,
    )


def capacity_table(project: Project, results: Results) -> Table | None:
    if results.dynamic is None or not results.thresholds:
        return None
    capacities = results.dynamic.capacities(
        np.array([t.drift for t in results.thresholds])
    ).tolist()
    rows = tuple(
        (record.name, *row) for record, row in zip(results.records, capacities, strict=True)
    )
    return Table(
        "Capacity of each record",
        ("Record", *(f"{t.name}: Sa (g)" for t in results.thresholds)),
        rows,
        bulk=True,
    )
