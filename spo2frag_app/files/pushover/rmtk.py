"""GEM RMTK's capacity files: a label and its values on each row, and a column for each curve."""

import re
from functools import partial

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.pushover.building import MAX_STOREYS, Building
from spo2frag_app.engine.units import ACCELERATION_UNITS, FORCE_UNITS, LENGTH_UNITS
from spo2frag_app.files.pushover.found import Columns, FoundCurve, Mark
from spo2frag_app.files.sheets.headers import header_unit, header_words
from spo2frag_app.files.sheets.sheet import Kind, Sheet

_FLAGS = {"vb droof", "vb dfloor", "sd sa"}


def rmtk_curves(sheet: Sheet) -> list[FoundCurve]:
    first = int((sheet.kinds != Kind.EMPTY).any(axis=0).argmax())
    if not _FLAGS & {
        header_words(sheet.text(row, first)) for row in range(min(len(sheet.kinds), 20))
    }:
        return []
    labels = {row: header_words(sheet.text(row, first)) for row in range(len(sheet.kinds))}
    filled = {row: label for row, label in labels.items() if sheet.numeric[row, first + 1 :].any()}
    shears = [row for row, label in filled.items() if re.fullmatch(r"(vb|sa) \d+", label)]
    sways = [
        row
        for row, label in filled.items()
        if re.fullmatch(r"(droof|sd) \d+|dfloor \d+ \d+", label)
    ]
    if not shears or not sways:
        return []
    # Labels repeat in real files, so each curve owns the rows on one side of its shear row.
    owners = np.searchsorted(shears, sways) - (1 if shears[0] < sways[0] else 0)
    if len({labels[row] for row in shears}) == len(shears) > 1:
        numbers = [labels[row].split()[1] for row in shears]
        owners = np.array(
            [numbers.index(n) if (n := labels[row].split()[1]) in numbers else -1 for row in sways]
        )
    return [
        FoundCurve(
            str(index + 1),
            partial(
                _read, sheet, first, labels, index, row, np.array(sways)[owners == index].tolist()
            ),
        )
        for index, row in enumerate(shears)
    ]


def _read(
    sheet: Sheet,
    first: int,
    labels: dict[int, str],
    index: int,
    shear_row: int,
    sway_rows: list[int],
) -> Columns:
    floors = [row for row in sway_rows if labels[row].startswith("dfloor")]
    rows = sorted(floors, key=lambda row: int(labels[row].split()[2])) or sway_rows[:1]
    if not rows:
        raise InputError(
            f"{sheet.title}: row {shear_row + 1} has no row of displacements to go with it."
        )
    turned = sheet.transposed()
    points = np.arange(
        first + 1, np.flatnonzero(sheet.kinds[[*rows, shear_row]].any(axis=0)).max() + 1
    )
    values = turned.numbers(points, [*rows, shear_row], overflow=True)
    label, is_spectrum = sheet.text(shear_row, first), labels[shear_row].startswith("sa")
    force_unit = (
        (header_unit(label, ACCELERATION_UNITS) or "g")
        if is_spectrum
        else header_unit(label, FORCE_UNITS)
    )

    def given(start: str) -> float | None:
        row = next((row for row, text in labels.items() if text.startswith(start)), None)
        column = first + 1 + index
        known = (
            row is not None
            and column < sheet.kinds.shape[1]
            and sheet.kinds[row, column] == Kind.NUMBER
        )
        return float(sheet.values[row, column]) if known else None

    storeys = given("number stor") or len(rows)
    gamma = given("gamma")
    modal_mass = given("effective modal mass")
    heights = (
        given("ground height"),
        *[given("regular height")] * (min(int(storeys), MAX_STOREYS + 1) - 1),
    )
    # RMTK's effective modal mass is Gamma times m*.
    building = Building(
        heights=heights,
        t1=given("period"),
        gamma=gamma,
        equivalent_mass=modal_mass / gamma if modal_mass and gamma else None,
    )
    return Columns(
        values[:, :-1],
        values[:, -1],
        force_unit,
        header_unit(sheet.text(rows[-1], first), LENGTH_UNITS),
        (Mark(turned, "displacement", points, rows), Mark(turned, "shear", points, [shear_row])),
        (
            f"An RMTK file: shear from row {shear_row + 1}, with its period, heights, Gamma and "
            "modal mass.",
        ),
        building=building,
    )
