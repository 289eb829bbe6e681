"""Curves in an ordinary table: down its columns, or one to a row."""

import re
from collections.abc import Container, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import Notice, check, note
from spo2frag_app.engine.pushover.imported import DISPLACEMENT_AXIS_UNITS, SHEAR_AXIS_UNITS
from spo2frag_app.engine.units import FORCE_UNITS, LENGTH_UNITS
from spo2frag_app.engine.values import Array
from spo2frag_app.files.pushover import shapes
from spo2frag_app.files.pushover.found import (
    COLUMN_OPTIONS,
    Columns,
    FoundCurve,
    ImportOptions,
    Mark,
    Role,
    column_list,
)
from spo2frag_app.files.pushover.layouts import (
    Layout,
    chosen_layout,
    guessed_layout,
    headed_tables,
    table_layouts,
    with_ordered_floors,
)
from spo2frag_app.files.pushover.roles import Column, meaning_of
from spo2frag_app.files.pushover.steps import by_restart, in_step_order
from spo2frag_app.files.sheets.extent import Extent, table_extent
from spo2frag_app.files.sheets.headers import unit_named
from spo2frag_app.files.sheets.sheet import Kind, Sheet

IDEALISED_POINTS = 7
CROSS_NOISE = 0.02  # of the strongest curve: the shear across the push
RISING_ROWS = 0.9  # where each row is a backbone, as in a table of many buildings, this share rises
# Where the rows are steps instead, a column starts below this share of its peak, and mostly rises.
LOW_START, RISING_STEPS = 0.3, 0.8
_STOREY_SHEAR = re.compile(r"shear|taglio|tranchant|cortante|corte|cisa|\bvb?\b")


def headed_curves(sheet: Sheet, options: ImportOptions) -> list[FoundCurve]:
    if options.displacement_columns or options.shear_columns:
        return _layout_curves(sheet, chosen_layout(sheet, options), set())
    claimed: set[tuple[int, int]] = set()
    tables = [
        _curves_by_row(sheet, table)
        or [
            curve
            for layout in table_layouts(table)
            for curve in _layout_curves(sheet, layout, claimed)
        ]
        for table in headed_tables(sheet)
    ]
    longest = max((curve.points for table in tables for curve in table), default=0)

    def is_aside(curve: FoundCurve, table: list[FoundCurve]) -> bool:
        """The user's idealisation of a full curve, or the noise across the push."""
        idealised = 0 < curve.points <= IDEALISED_POINTS and longest > 2 * curve.points
        return not curve.is_case and (
            idealised or curve.strength < CROSS_NOISE * max(c.strength for c in table)
        )

    return [
        replace(curve, doubtful=True) if is_aside(curve, table) else curve
        for table in tables
        for curve in table
    ]


def guessed_curves(sheet: Sheet) -> list[FoundCurve]:
    layout = guessed_layout(sheet)
    return _layout_curves(sheet, layout, set()) if layout else []


def _id_columns(sheet: Sheet, columns: Sequence[Column], top: int) -> list[int]:
    """Columns that name the case or building, in the same table."""
    row = columns[0].header_row
    if row is None:
        return []
    left, right = min(c.index for c in columns), max(c.index for c in columns)
    filled = sheet.kinds[top] != Kind.EMPTY
    while left and filled[left - 1]:
        left -= 1
    while right + 1 < len(filled) and filled[right + 1]:
        right += 1
    return [
        index
        for index in range(left, right + 1)
        if filled[index] and meaning_of(sheet.text(row, index)) == "id"
    ]


def _layout_curves(sheet: Sheet, layout: Layout, claimed: set[tuple[int, int]]) -> list[FoundCurve]:
    """`claimed` holds the cells of earlier curves, so that a repeated header starts no new one."""
    columns, shear = layout.floors + layout.shears, layout.shears[0]
    indices, roof = [column.index for column in columns], layout.floors[-1].index
    if (layout.top, shear.index) in claimed:
        return []
    ids = _id_columns(sheet, columns, layout.top)
    try:
        extent = table_extent(sheet, layout.top, indices, None if ids else roof)
    except InputError as error:
        return [FoundCurve(layout.name, partial(_raise, error))]
    resumed = extent.rows[1:][np.diff(extent.rows) > 1]
    claimed.update((row, shear.index) for row in resumed.tolist())
    parts = _by_id(sheet, extent.rows, ids) or by_restart(
        sheet, in_step_order(sheet, extent.rows, indices), roof, shear.index
    )
    return [
        FoundCurve(
            name or layout.name,
            partial(
                _read, sheet, layout, Extent(in_step_order(sheet, rows, indices), extent.warnings)
            ),
            doubtful=shear.meaning == "acceleration" or len(rows) < 3,
            points=len(rows),
            strength=float(np.nan_to_num(np.median(np.abs(sheet.values[rows, shear.index]))))
            * SHEAR_AXIS_UNITS.get(shear.unit or "", 1.0),
            is_case=bool(name),
        )
        for name, rows in parts.items()
    ]


def _raise(error: InputError) -> Columns:
    raise error


def _by_id(sheet: Sheet, rows: np.ndarray, ids: list[int]) -> dict[str, np.ndarray]:
    """A name that is written only on a curve's first row holds for the rows below it."""
    groups: dict[str, list[int]] = {}
    names = [""] * len(ids)
    for row in rows.tolist() if ids else ():
        names = [sheet.text(row, index) or name for index, name in zip(ids, names, strict=True)]
        groups.setdefault(" ".join(names), []).append(row)
    # An id that changes on every row numbers the points, not the curves.
    if 2 * len(groups) <= len(rows):
        return {name: np.array(group) for name, group in groups.items()}
    return {}


def _in_one_unit(
    values: Array, columns: Sequence[Column], sizes: dict[str, float]
) -> tuple[Array, str | None]:
    units = [column.unit if column.unit in sizes else None for column in columns]
    unit = next(filter(None, units[::-1]), None)
    return values * [sizes[own] / sizes[unit] if unit and own else 1.0 for own in units], unit


def _unit_in_preamble(sheet: Sheet, top: int, wanted: Container[str]) -> str | None:
    """From a line such as 'Units: kN, mm', or a header that could not be cut into columns."""
    found = set()
    for row in range(max(0, top - 30), top):
        line = " ".join(sheet.texts(row)[:20])
        stated = re.search(r"\b(?:units?|unit[aàeé]s?|unidades?)\b", line, re.I)
        words = re.findall(r"[^\W\d_]+", line) if stated else re.findall(r"[(\[](\w+)[)\]]", line)
        units = {unit for word in words if (unit := unit_named(word)) and unit in wanted}
        found |= units - {"in"} or units  # 'in' is also a word
    return found.pop() if len(found) == 1 else None


def _are_storey_shears(sheet: Sheet, columns: Sequence[Column], shears: Array) -> bool:
    """Or else forces on the floors. The headers and the numbers must agree on which."""
    growth = np.diff(np.abs(shapes.sound(shears)).max(axis=0))
    if all(_STOREY_SHEAR.search(column.words) for column in columns):
        if (growth <= 0).all():
            return True
    elif not (growth < 0).all():
        return False
    raise InputError(
        f"In {sheet.title}, {column_list(sheet, [c.index for c in columns])} could be storey "
        "shears or forces on the floors. Choose the base shear, or all the forces to add up.",
        COLUMN_OPTIONS,
    )


def _read(sheet: Sheet, layout: Layout, extent: Extent) -> Columns:
    rows, count = extent.rows, len(layout.floors)
    values = sheet.numbers(
        rows, [column.index for column in layout.floors + layout.shears], overflow=True
    )
    floors, length_unit = _in_one_unit(values[:, :count], layout.floors, DISPLACEMENT_AXIS_UNITS)
    shears, force_unit = _in_one_unit(values[:, count:], layout.shears, SHEAR_AXIS_UNITS)
    layout, floors = with_ordered_floors(layout, floors)
    # ETABS and SAP2000 write a table in one piece, so what follows a gap is not part of it.
    level = note if sheet.text(0, 0).startswith("TABLE:") else check
    notices: list[Notice] = [level(text) for text in extent.warnings]
    if layout.by_level and _are_storey_shears(sheet, layout.shears, shears):
        layout, shears = replace(layout, shears=layout.shears[:1]), shears[:, :1]
        notices.append(
            note("The forces by level were taken as storey shears, and the lowest was used.")
        )
    elif layout.by_level:
        notices.append(check("The forces by level were taken as floor forces, and added up."))
    across, up = ([column.index for column in part] for part in (layout.floors, layout.shears))
    summed = "the sum of " if len(up) > 1 else ""
    reading = (
        f"Displacement from {column_list(sheet, across)} and shear from "
        f"{summed}{column_list(sheet, up)}, "
        f"{sheet.address(int(rows.min()), min(across + up))} to "
        f"{sheet.address(int(rows.max()), max(across + up))}."
    )
    if layout.guessed:
        guess = (
            "The headers do not name both axes, so their roles were guessed from the numbers. "
            f"{reading}"
        )
        # Shear first may be the load factor of a lone recorder; more columns may be anything.
        usual = sheet.numeric[rows[0]].sum() == 2 and across[0] < up[0]
        notices.append(note(guess) if usual else check(guess))
    if (np.diff(rows) < 0).any():
        notices.append(note("The rows were put in the order of their step numbers."))
    if layout.ignored:
        unused = ", ".join(c.header or sheet.column_name(c.index) for c in layout.ignored[:12])
        notices.append(note(f"These columns were not used: {unused}."))
    above = [
        None if unit else _unit_in_preamble(sheet, layout.top, wanted)
        for unit, wanted in ((force_unit, FORCE_UNITS), (length_unit, LENGTH_UNITS))
    ]
    if any(above):
        units = ", ".join(filter(None, above))
        notices.append(check(f"Units were taken from the text above the table: {units}."))
    parts: dict[Role, tuple[Column, ...]] = {"displacement": layout.floors, "shear": layout.shears}
    return Columns(
        floors,
        shears.sum(axis=1),
        force_unit or above[0],
        length_unit or above[1],
        (Mark(sheet, "displacement", rows, across), Mark(sheet, "shear", rows, up)),
        (reading,),
        tuple(notices),
        scaled_units=tuple(
            role for role, part in parts.items() if any(column.scaled for column in part)
        ),
    )


def _curves_by_row(sheet: Sheet, table: list[Column]) -> list[FoundCurve]:
    """Headers such as d1..d5 and V1..V5, where each row is a whole backbone."""
    across = [c for c in table if c.is_horizontal_axis]
    up = [c for c in table if c.is_vertical_axis]
    if not len(across) == len(up) > 1 or any(column.names_level for column in table):
        return []
    top = min(column.top for column in table)
    x_columns, y_columns = [c.index for c in across], [c.index for c in up]
    rows = np.flatnonzero(sheet.numeric[top:, x_columns[:2] + y_columns[:2]].any(axis=1)) + top
    x = np.abs(sheet.values[rows[:, None], x_columns])
    rises_across = np.mean(~(np.diff(x, axis=1) < 0).any(axis=1)) > RISING_ROWS
    last = x[:, 1][~np.isnan(x[:, 1])]
    named = sheet.kinds[top, : min(x_columns + y_columns)] == Kind.TEXT
    starts_low = (
        last.size > 2
        and last[0] < LOW_START * last.max()
        and np.mean(np.diff(last) >= 0) > RISING_STEPS
    )
    if (
        not rises_across
        or starts_low
        or not (named.any() or all(c.number is not None for c in table))
    ):
        return []
    ids = _id_columns(sheet, table, top) or np.flatnonzero(named).tolist()

    def read(row: int) -> Columns:
        filled = (sheet.kinds[row, x_columns] != Kind.EMPTY) | (
            sheet.kinds[row, y_columns] != Kind.EMPTY
        )
        count, cells = int(np.flatnonzero(filled).max()) + 1, np.array([row])
        roof, length_unit = _in_one_unit(
            sheet.numbers(cells, x_columns[:count]), across[:count], DISPLACEMENT_AXIS_UNITS
        )
        shear, force_unit = _in_one_unit(
            sheet.numbers(cells, y_columns[:count]), up[:count], SHEAR_AXIS_UNITS
        )
        marks = (
            Mark(sheet, "displacement", cells, x_columns),
            Mark(sheet, "shear", cells, y_columns),
        )
        return Columns(
            roof.T,
            shear[0],
            force_unit,
            length_unit,
            marks,
            (f"The {count} points of row {row + 1}.",),
        )

    return [
        FoundCurve(
            " ".join(sheet.text(row, index) for index in ids).strip() or f"row {row + 1}",
            partial(read, row),
            is_case=True,
        )
        for row in rows.tolist()
    ]
