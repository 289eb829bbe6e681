"""Figures and tables of the IDA curves, the drift conversion and the records."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from spo2frag_app.engine.ida.drift import second_mode_ratio
from spo2frag_app.engine.ida.predicted import PredictedIda
from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.motions.linear import response_spectra
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.own.scales import ROOF_DRIFT
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results, needed
from spo2frag_app.engine.units import PLAIN
from spo2frag_app.engine.values import Array
from spo2frag_app.views.colours import INK, palette_colour
from spo2frag_app.views.content import Table, Value, column_table, value_table
from spo2frag_app.views.figure import Axis, Cloud, Figure, Guide, Item, Line, thinned
from spo2frag_app.views.pushover import BACKBONE_COLOUR
from spo2frag_app.views.view import view

SPECTRUM_PERIODS = np.geomspace(0.05, 5, 60)
RECORDS_DRAWN = 50
NO_RECORDS = "Choose the dynamic method to see this."


def sa_label(results: Results) -> str:
    return f"{needed(results.fragility).measure.label} (g)"


def drift_name(results: Results) -> str:
    if results.profile is None and results.own_data and results.own_data.demand == ROOF_DRIFT:
        return "Roof drift"
    return "Roof drift" if results.profile and results.profile.measure == "roof" else "Storey drift"


def fractile_lines(x: Sequence[Array] | Array, y: Array, label: str, colour: str) -> list[Item]:
    return [
        Line(x[1], y[1], f"{label}median", colour),
        Line(x[0], y[0], f"{label}16 and 84%", colour, "dashed", 1),
        Line(x[2], y[2], "", colour, "dashed", 1),
    ]


def padded(curves: Sequence[Array]) -> Array:
    length = max(map(len, curves))
    return np.array(
        [np.pad(curve, (0, length - len(curve)), constant_values=np.nan) for curve in curves]
    )


def _own_prediction(results: Results) -> PredictedIda | None:
    """SPO2IDA's curves, unless they only stand beside another method's."""
    return results.predicted if results.predicted is results.ida else None


@view("IDA curves")
def ida_figure(project: Project, results: Results) -> Figure:
    own, method = needed(results.ida), METHODS[project.method]
    drawn = [(index, t) for index, t in enumerate(results.thresholds) if not t.is_collapse]
    end = max([115 * own.end_drift, *(105 * t.drift for _, t in drawn)])
    items: list[Item] = []
    if dynamic := results.dynamic:
        drifts = [np.append(100 * drift, max(end, 100 * drift[-1])) for drift in dynamic.drift]
        items.append(
            Cloud(
                padded(drifts),
                padded([np.append(sa, sa[-1]) for sa in dynamic.sa]),
                "Single records",
            )
        )
    shown = [(results.own_fragility, f"{method.title}, ", INK)]
    if method.beside:
        shown.insert(0, (results.second, f"{METHODS[method.beside].title}, ", BACKBONE_COLOUR))
    for fragility, label, colour in shown:
        if fragility:
            drift = np.append(100 * fragility.drift, max(end, 100 * fragility.drift[-1]))
            flat = np.pad(fragility.fractiles, ((0, 0), (0, 1)), "edge")
            items += fractile_lines([drift] * 3, flat, label, colour)
    if not results.own_fragility and (predicted := _own_prediction(results)):
        items += fractile_lines(100 * predicted.drift, predicted.sa, "SPO2IDA ", INK)
    items += [
        Guide(100 * t.drift, t.name, palette_colour(t.colour), f"drift {index}")
        for index, t in drawn
    ]
    top = 1.15 * results.own_fragility.fractiles.max() if results.own_fragility else None
    return Figure(
        "ida",
        "IDA curves",
        Axis(f"{drift_name(results)} (%)", 0, end),
        Axis(f"{needed(results.oscillator).measure.label} (g)", 0, top),
        items,
    )


@view("SPO2IDA, normalised")
def normalised_figure(project: Project, results: Results) -> Figure:
    ida, backbone = needed(results.normalised), needed(results.fit).backbone
    roof, shear = backbone.outline()
    ductility = np.append(ida.ductility, 1.15 * ida.ductility[-1])
    ratios = np.column_stack([ida.ratios, ida.ratios[:, -1]])
    outline = Line(
        roof / backbone.yield_displacement,
        shear / backbone.yield_shear,
        "Backbone",
        BACKBONE_COLOUR,
    )
    items = (*fractile_lines([ductility] * 3, ratios, "SPO2IDA ", INK), outline)
    return Figure(
        "spo2ida",
        "SPO2IDA, normalised",
        Axis("Ductility μ", 0),
        Axis("Strength ratio R", 0),
        items,
        "upper left",
    )


@view()
def normalised_table(project: Project, results: Results) -> Table:
    ida = needed(results.normalised)
    return column_table(
        "SPO2IDA, normalised",
        dict(zip(("Ductility", "R16", "R50", "R84"), (ida.ductility, *ida.ratios), strict=True)),
    )


@view()
def fractile_table(project: Project, results: Results) -> Table:
    fragility = needed(results.own_fragility)
    columns = {
        f"Sa {share}% (g)": sa for share, sa in zip((16, 50, 84), fragility.fractiles, strict=True)
    }
    return column_table(
        "IDA fractiles in Sa(T*), with added variability",
        {f"{drift_name(results)} (%)": 100 * fragility.drift, **columns},
    )


@view("Drift conversion")
def distortion_figure(project: Project, results: Results) -> Figure:
    profile = needed(results.profile)
    roof = np.linspace(0, profile.roof[-1], 300)[1:]
    items: list[Item] = [
        Line(100 * roof / profile.height, profile.distortion_at(roof), "COD", palette_colour(0))
    ]
    if predicted := _own_prediction(results):
        gamma = predicted.effective_gamma
        reach = (
            gamma
            * needed(results.normalised).ductility
            * needed(results.oscillator).yield_displacement
        )
        items.append(
            Line(
                100 * reach / profile.height, gamma, "Γ effective, on the median", palette_colour(2)
            )
        )
    return Figure(
        "conversion", "Drift conversion", Axis("Roof drift (%)", 0), Axis("Factor", 0), items
    )


@view("Conversion values")
def conversion_table(project: Project, results: Results) -> Table:
    profile, oscillator = needed(results.profile), needed(results.oscillator)
    at_yield, at_end = profile.distortion_at(
        np.array([oscillator.backbone.yield_displacement, profile.roof[-1]])
    ).tolist()
    rows: list[Value] = [
        ("Demand", drift_name(results), PLAIN),
        ("COD at yield", at_yield, PLAIN),
        ("COD at the end", at_end, PLAIN),
    ]
    if (predicted := _own_prediction(results)) and predicted.raises_gamma:
        gamma = predicted.effective_gamma
        rows += [
            ("Sa(T2)/Sa(T*)", second_mode_ratio(oscillator), PLAIN),
            (
                "Γ effective at yield",
                float(np.interp(1, needed(results.normalised).ductility, gamma)),
                PLAIN,
            ),
            ("Γ effective at the end", float(gamma[-1]), PLAIN),
        ]
    return value_table("Drift conversion", *rows)


@lru_cache(maxsize=2)
def _spectra(records: tuple[Record, ...]) -> Array:
    return np.array(
        [response_spectra(r.acceleration, r.time_step, SPECTRUM_PERIODS) for r in records]
    )


@view("Record spectra", NO_RECORDS)
def spectra_figure(project: Project, results: Results) -> Figure | None:
    if not results.records:
        return None
    spectra = _spectra(results.records)
    items = (
        Cloud(SPECTRUM_PERIODS, spectra, "Records", opacity=0.5),
        Line(SPECTRUM_PERIODS, np.exp(np.log(spectra).mean(axis=0)), "Geometric mean"),
        Guide(needed(results.oscillator).period, "T*", palette_colour(0), in_legend=True),
    )
    return Figure(
        "spectra",
        "Record spectra, unscaled",
        Axis("Period (s)", log=True),
        Axis("Sa, 5% (g)", log=True),
        items,
        "lower left",
    )


@view("Accelerograms", NO_RECORDS)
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


@view("Records", NO_RECORDS)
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
        bulk=results.built_in,  # the same for every building
    )


@view()
def capacity_table(project: Project, results: Results) -> Table:
    capacities = (
        needed(results.dynamic).capacities(np.array([t.drift for t in results.thresholds])).tolist()
    )
    rows = tuple(
        (record.name, *row) for record, row in zip(results.records, capacities, strict=True)
    )
    return Table(
        "Capacity of each record, in Sa(T*)",
        ("Record", *(f"{t.name}: Sa (g)" for t in results.thresholds)),
        rows,
        bulk=True,
    )
