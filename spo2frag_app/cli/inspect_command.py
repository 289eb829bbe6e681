"""`spo2frag inspect`: how a pushover file is read."""

import argparse
from pathlib import Path

from spo2frag_app.cli.output import Output
from spo2frag_app.engine.notices import in_step
from spo2frag_app.engine.pushover.cleaning import clean, usable_curve
from spo2frag_app.jobs.options.importing import IMPORT_OPTIONS, read_with_options
from spo2frag_app.jobs.options.words import add_settings
from spo2frag_app.views.content import Table

NAMES_SHOWN = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        type=Path,
        metavar="FILE",
        help="a pushover file, or a pair of recorder files",
    )
    add_settings(parser, "reading the pushover", IMPORT_OPTIONS)


def run(arguments: argparse.Namespace) -> Output:
    reading = read_with_options(arguments)
    imported = reading.curve
    cleaned = clean(imported)
    curve = usable_curve(cleaned, imported.length_scale, imported.shear_scale)
    shear_key = {
        "force": "peak_base_shear_kn",
        "weight ratio": "peak_shear_over_weight",
        "acceleration": "peak_sa_g",
    }[imported.shear_kind]
    sway_key = "roof_displacement_at_peak_m"
    if imported.in_drift:
        sway_key = "drift_at_peak"
    elif imported.shear_kind == "acceleration":
        sway_key = "sd_at_peak_m"
    values: dict[str, float | None] = {
        "points": cleaned.sound_rows,
        "points_cleaned": len(curve.shear),
        "storeys": curve.floor_count,
        # Null where the file holds another quantity, which then has a key of its own.
        "peak_base_shear_kn": None,
        "roof_displacement_at_peak_m": None,
    } | {shear_key: curve.peak_shear, sway_key: curve.roof_at_peak}
    lines = list(imported.notes)
    if len(reading.names) > 1:
        lines.append(f"Curves: {', '.join(reading.names[:NAMES_SHOWN])}")
    if len(reading.names) > NAMES_SHOWN:
        lines[-1] += f" and {len(reading.names) - NAMES_SHOWN} more"
    table = Table(
        imported.source,
        ("Quantity", "Value"),
        tuple((key, value) for key, value in values.items() if value is not None),
    )
    return Output(
        {**values, "curves": reading.names, "curve": reading.name, "reading": imported.notes},
        [table, *lines],
        in_step("import", cleaned.notices),
    )
