"""Which columns of a sheet make up which curve."""

import re
from dataclasses import dataclass, replace

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.pushover import shapes
from spo2frag_app.files.pushover.found import (
    COLUMN_OPTIONS,
    ImportOptions,
    chosen_columns,
    column_list,
)
from spo2frag_app.files.pushover.roles import Column, described_column
from spo2frag_app.files.sheets.extent import main_block, table_extent
from spo2frag_app.files.sheets.sheet import Kind, Sheet

ROOF_FIRST = 1.05  # a first floor column that moves this much more than the last is the roof
MAX_COLUMN_STARTS = 3000


@dataclass(frozen=True)
class Layout:
    floors: tuple[Column, ...]
    shears: tuple[Column, ...]  # added up
    name: str = ""
    guessed: bool = False  # from the numbers, not from headers
    ignored: tuple[Column, ...] = ()
    by_level: bool = False  # the shears are each storey's, or else the forces on each floor

    @property
    def top(self) -> int:
        return min(column.top for column in self.floors + self.shears)


def headed_tables(sheet: Sheet) -> list[list[Column]]:
    """Runs of numbers under headers that name an axis, grouped by where they start."""
    starts = []
    for index in np.flatnonzero((sheet.kinds == Kind.TEXT).any(axis=0))[
        :MAX_COLUMN_STARTS
    ].tolist():
        filled = np.flatnonzero(sheet.kinds[:, index])
        numeric = sheet.kinds[filled, index] >= Kind.NUMBER
        starts += [(top, index) for top in filled[1:][numeric[1:] & ~numeric[:-1]][:200].tolist()]
    tables: list[list[Column]] = []
    for top, index in sorted(starts)[:MAX_COLUMN_STARTS]:
        column = described_column(sheet, top, index)
        if column.is_horizontal_axis or column.is_vertical_axis:
            fellows = (
                t
                for t in tables
                if any(c.top == top or c.header_row == column.header_row for c in t)
            )
            if (table := next(fellows, None)) is None:
                tables.append(table := [])
            table.append(column)
    return [
        sorted(table + _unreadable(sheet, table), key=lambda column: column.index)
        for table in tables
    ]


def _unreadable(sheet: Sheet, table: list[Column]) -> list[Column]:
    """Columns of the table that hold words such as '12 mm'. To drop them would lose a floor."""
    top, indices = min(column.top for column in table), [column.index for column in table]
    near = range(max(min(indices) - 1, 0), min(max(indices) + 2, sheet.kinds.shape[1]))
    worded = [
        i
        for i in near
        if i not in indices
        and sheet.kinds[top, i] == Kind.TEXT
        and re.match(r"[-+.,]?\d", sheet.text(top, i))
    ]
    columns = (described_column(sheet, top, index) for index in worded)
    return [column for column in columns if column.is_horizontal_axis or column.is_vertical_axis]


def table_layouts(table: list[Column]) -> list[Layout]:
    """Curves side by side: a new one starts where the first one's pattern starts again."""
    groups: list[list[Column]] = []
    for column in table:
        axes = [member.is_vertical_axis for member in groups[-1]] if groups else []
        if not groups or (len(set(axes)) == 2 and column.is_vertical_axis == axes[0]):
            groups.append([])
        groups[-1].append(column)
    across = [column for column in table if column.is_horizontal_axis]
    if all(c.is_roof or c.names_level for c in across) and len({c.number for c in across}) == len(
        across
    ):
        groups = [table]  # the floors of one building, with its shear or each storey's among them
    layouts = [layout for group in groups for layout in _group_layouts(group)]
    # Drift and V/W beside the real curve are the user's own sums.
    real = [
        lay
        for lay in layouts
        if lay.shears[0].meaning == "shear" and lay.floors[0].meaning == "displacement"
    ]
    if len(layouts) == 1 and not real and any(c.meaning == "displacement" for c in table):
        return _group_layouts(table)
    return real or layouts


def _preferred(columns: list[Column], meaning: str) -> list[Column]:
    return [column for column in columns if column.meaning == meaning] or columns


def _group_layouts(group: list[Column]) -> list[Layout]:
    across = _preferred([column for column in group if column.is_horizontal_axis], "displacement")
    up = _preferred([column for column in group if column.is_vertical_axis], "shear")
    if not across or not up:
        return []
    if up[0].meaning == "acceleration":
        across = [column for column in across if re.match(r"sd|spectral", column.words)] or across
    else:
        across = [
            column for column in across if not re.match(r"sd|spectral", column.words)
        ] or across
    floors = _floors(across)
    name = next((column.group for column in group if column.group), "")
    ignored = tuple(column for column in across if column not in floors)
    if len(up) > 1:
        totals = [
            column for column in up if re.search(r"\b(base|basal|total\w*|sum)\b", column.words)
        ]
        if len(totals) == 1:
            return [
                Layout(
                    floors,
                    (totals[0],),
                    name,
                    ignored=ignored + tuple(c for c in up if c is not totals[0]),
                )
            ]
        if all(re.search(r"rea[cz]", column.words) and column.number is not None for column in up):
            if len({re.sub(r"\d+", "#", column.words) for column in up}) > 1:
                raise InputError(
                    f"The reactions {', '.join(c.header for c in up[:6])} are not all of one "
                    "kind. Choose those along the push, which are then added up.",
                    COLUMN_OPTIONS,
                )
            return [Layout(floors, tuple(up), name, ignored=ignored)]
        if all(
            column.number is not None and (column.names_level or len(up) == len(floors))
            for column in up
        ):
            by_level = tuple(sorted(up, key=lambda column: column.number or 0))
            return [Layout(floors, by_level, name, ignored=ignored, by_level=True)]
    if len(up) == len(across) > 1 and len(floors) == 1:
        return [Layout((x,), (y,), y.header) for x, y in zip(across, up, strict=True)]
    return [
        Layout(floors, (column,), name if len(up) == 1 else column.header, ignored=ignored)
        for column in up
    ]


def _floors(columns: list[Column]) -> tuple[Column, ...]:
    """Every numbered floor and the roof, in the order of their numbers; else the roof alone."""
    skeletons = {re.sub(r"[\d.,]+", "#", column.header) for column in columns}
    if len(skeletons) == 1 and len({column.header for column in columns}) == len(columns) > len(
        {c.number for c in columns}
    ):
        return tuple(columns)  # told apart by something like an elevation
    by_number: dict[int, Column] = {}
    for column in columns:
        if column.number is not None:
            by_number.setdefault(column.number, column)
    floors = [by_number[number] for number in sorted(by_number)]
    floors += [column for column in columns if column.is_roof and column.number is None][:1]
    unnumbered = [
        column
        for column in columns
        if column.names_level and column.number is None and not column.is_roof
    ]
    if (
        len({column.words for column in unnumbered}) == len(unnumbered)
        and len(columns) > 1
        and unnumbered
    ):
        return tuple(column for column in columns if column in floors or column in unnumbered)
    return tuple(floors or columns[:1])


def chosen_layout(sheet: Sheet, options: ImportOptions) -> Layout:
    if not (options.displacement_columns and options.shear_columns):
        raise InputError("Choose both the displacement and the shear columns.", COLUMN_OPTIONS)
    floors, shears = (
        chosen_columns(sheet, names)
        for names in (options.displacement_columns, options.shear_columns)
    )
    if set(floors) & set(shears):
        raise InputError("A column cannot hold both displacement and shear.", COLUMN_OPTIONS)
    whole = sheet.numeric[:, floors + shears].all(axis=1)
    if not whole.any():
        raise InputError(
            f"No row of {sheet.title} has numbers in all the chosen columns.", COLUMN_OPTIONS
        )
    top = int(whole.argmax())
    across, up = (tuple(described_column(sheet, top, i) for i in part) for part in (floors, shears))
    return Layout(across, up)


def guessed_layout(sheet: Sheet) -> Layout | None:
    """Where the headers do not name both axes, the numbers' shapes decide, or the user must."""
    if (block := main_block(sheet)) is None:
        return None
    top, indices = block
    values = shapes.sound(sheet.values[table_extent(sheet, top, indices).rows[:, None], indices])
    if shapes.is_shuffled_counter(values[:, 0]) and len(indices) > 2:
        values = values[values[:, 0].argsort()]
    elif (np.diff(np.abs(values), axis=0) < 0).all(axis=0).any():
        values = values[::-1]  # the rows run toward the origin
    data = dict(zip(indices, values.T, strict=True))
    columns = [
        c
        for index in indices
        if (c := described_column(sheet, top, index)).meaning not in ("other", "id")
        and np.ptp(data[index]) > 0
    ]
    if len(columns) > 2 and shapes.is_counter(data[columns[0].index]):
        del columns[0]
    if len(columns) < 2 or len(values) < 2:
        return None
    named = [column for column in columns if column.is_vertical_axis]
    # Among many headers of which some are known, an unknown one is unlikely to be the shear.
    crowded = len(indices) > 2 and any(column.is_horizontal_axis for column in columns)
    layouts = []
    for shear in named[:1] or [
        c
        for c in (columns[-1], columns[0])
        if not c.is_horizontal_axis and not (c.header and crowded)
    ]:
        others = [column for column in columns if column is not shear]
        others = [column for column in others if column.is_horizontal_axis] or others
        order = (
            [0]
            if len(others) == 1
            else shapes.floor_order(np.column_stack([data[c.index] for c in others]))
        )
        if order is None:
            continue
        floors = tuple(others[place] for place in order)
        first, roof = data[others[0].index], data[floors[-1].index]
        maybe_time = (
            len(others) == 2
            and shapes.is_uniform(first)
            and shapes.is_uniform(data[others[1].index])
        )
        if not maybe_time and (
            named or floors[-1].is_horizontal_axis or shapes.comes_first(roof, data[shear.index])
        ):
            layouts.append(Layout(floors, (shear,), guessed=True))
    if all(column.is_horizontal_axis for column in columns) or len(named) == len(columns):
        return None
    if len(columns) == 2 and not crowded:
        layouts = layouts[:1]
    if not named and not any(column.is_horizontal_axis for column in columns):
        layouts = [layout for layout in layouts if _shape_tells(layout, data)]
    if len(layouts) == 1:
        return layouts[0]
    raise InputError(
        f"{sheet.title} has numbers in {column_list(sheet, [c.index for c in columns][:12])}, "
        "and neither headers nor values show which are displacement and shear. Choose them; or, "
        "for OpenSees recorders, open the displacement and reaction files together.",
        COLUMN_OPTIONS,
    )


def _shape_tells(layout: Layout, data: dict[int, np.ndarray]) -> bool:
    """A straight line, or rows out of order, look the same either way round."""
    roof, shear = data[layout.floors[-1].index], data[layout.shears[0].index]
    return not (shapes.is_straight(roof, shear) or shapes.jumps_back(roof, shear))


def with_ordered_floors(layout: Layout, floors: np.ndarray) -> tuple[Layout, np.ndarray]:
    """Ground up. A fixed base is dropped, and points on one level count as the roof alone."""
    if floors.shape[1] == 1:
        return layout, floors
    values = shapes.sound(floors)
    moving = np.flatnonzero(
        np.ptp(values, axis=0) > shapes.FIXED_BASE * np.ptp(values, axis=0).max()
    )
    if layout.floors[0].meaning == "drift" or not moving.size:
        return layout, floors
    order = shapes.floor_order(values[:, moving]) if moving.size > 1 else [0]
    reach = np.abs(values[:, moving]).max(axis=0)
    if order is None and all(column.names_level or column.is_roof for column in layout.floors):
        order = list(range(moving.size))[:: -1 if reach[0] > ROOF_FIRST * reach[-1] else 1]
    elif order is None:
        roofs = [place for place, index in enumerate(moving) if layout.floors[index].is_roof]
        order = roofs[:1] or [int(np.argmax(reach >= shapes.ONE_LEVEL * reach.max()))]
    kept = tuple(layout.floors[index] for index in moving[order])
    dropped = tuple(column for column in layout.floors if column not in kept)
    return replace(layout, floors=kept, ignored=layout.ignored + dropped), floors[:, moving[order]]
