"""Floor masses and storey heights from a table: ETABS's, SAP2000's or an engineer's own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from statistics import median

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.pushover.building import MAX_STOREYS, Building, with_storeys
from spo2frag_app.engine.units import FORCE_UNITS, LENGTH, LENGTH_UNITS, UnitSystem, number_text
from spo2frag_app.engine.words import first_few, plain_words
from spo2frag_app.files.sheets.decoding import decode, read_bytes
from spo2frag_app.files.sheets.headers import header_unit, scaled_unit
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.files.sheets.opening import no_table_error, sheets_of
from spo2frag_app.files.sheets.sheet import Kind, Sheet
from spo2frag_app.files.sheets.text import text_sheet
from spo2frag_app.files.sheets.workbook import OLE, ZIP
from spo2frag_app.files.storey_columns import (
    MASS_UNITS,
    Column,
    StoreyTable,
    mass_unit,
    storey_tables,
)
from spo2frag_app.files.storey_levels import Dialogue, Level, levels_of, value_of

USUAL_STOREY = (2.0, 7.0)  # m
TALLEST_FIRST_STOREY = 15.0  # m; above it, elevations are from some datum and not from the base
SAME = 0.005  # two tables of one model differ by their rounding
_LIKELY_MASS_UNITS = ("t", "kg", "kN", "kip", "tonf-s2/m", "kip-s2/in", "lbf-s2/ft")


@dataclass(frozen=True)
class Storeys:
    """From the ground up, in t and m. Either list is empty where the tables have none."""

    masses: tuple[float, ...]
    heights: tuple[float, ...]
    note: str  # what was understood

    def put_in(self, building: Building) -> Building:
        """The building keeps a list that the tables lack, even a longer one."""
        masses, heights = self.masses or building.masses, self.heights or building.heights
        filled = (i for values in (masses, heights) for i, v in enumerate(values) if v is not None)
        kept = [what for what in ("masses", "heights") if not getattr(self, what)]
        earlier = [note for note in building.notes for what in kept if f" {what} from " in note]
        notes = (*earlier[-1:], self.note)
        building = replace(building, masses=masses, heights=heights, notes=notes)
        return with_storeys(building, max(filled) + 1)


@dataclass(frozen=True)
class _Series:
    """One column's masses or heights, from the ground up."""

    header: str
    names: tuple[str, ...]
    values: tuple[float, ...]
    said: tuple[str, ...]


def storey_sheets(path: Path, decimal: DecimalMark | None = None) -> list[Sheet]:
    content = read_bytes(path)
    if not content.startswith((ZIP, OLE)):
        text = decode(content, path.name)
        if text.count("\t") >= text.count("\n") / 2 > 0:  # names such as Level 1 hide the tabs
            return [text_sheet(text, path.name, decimal, "\t")]
    return sheets_of(content, path.name, decimal)


def pasted_sheet(text: str, decimal: DecimalMark | None = None) -> Sheet:
    return text_sheet(text, "The pasted table", decimal, "\t" if "\t" in text else None)


def is_storey_table(sheet: Sheet) -> bool:
    """Whether there are headers or storey names, and not just columns of numbers."""
    if not sheet.numeric.any():
        return False
    return bool(storey_tables(sheet) or (sheet.kinds[:, 0] == Kind.TEXT).all())


def read_storeys(
    sheets: Sequence[Sheet], answers: Mapping[str, str], units: UnitSystem = "SI"
) -> Storeys:
    """Raises `Doubt` where the order, a unit or a meaning needs an answer, under its option."""
    tables = [table for sheet in sheets for table in storey_tables(sheet)]
    source = " and ".join(dict.fromkeys(sheet.file for sheet in sheets))
    if not tables:
        raise no_table_error(
            list(sheets),
            f"{source} has no column headed Mass, Weight, Height or Elevation. Include the row of "
            "headers.",
        )
    imperial = LENGTH.unit(units) != LENGTH.si or any(
        header_unit(column.header, ("in", "ft"))
        for table in tables
        for column in table.columns_of("height", "elevation")
    )
    all_masses, all_heights = [], []
    for table in tables:
        dialogue = Dialogue(dict(answers))
        base, floors = levels_of(table, dialogue)
        if len(floors) > MAX_STOREYS:
            raise InputError(f"{source} has {len(floors)} storeys. The limit is {MAX_STOREYS}.")
        names = tuple(floor.name for floor in floors)
        for column in table.columns_of("mass", "height", "elevation"):
            if scaled_unit(column.header):
                raise InputError(
                    f"{source}: '{column.header}' has a multiplier. Give a plain unit."
                )
            own = replace(dialogue, said=list(dialogue.said))
            if column.role == "mass":
                values = _masses(table, column, floors, own, imperial)
                all_masses.append(_Series(column.header, names, values, tuple(own.said)))
            elif column.role == "height" or not table.columns_of("height"):
                values = _heights(table, column, base, floors, own, "ft" if imperial else "m")
                all_heights.append(_Series(column.header, names, values, tuple(own.said)))
    dialogue = Dialogue(dict(answers))
    masses = _chosen(all_masses, "masses", "--storey-masses", dialogue)
    heights = _chosen(all_heights, "heights", "--storey-heights", dialogue)
    if masses and heights:
        masses = _matched(masses, heights, source)
    return Storeys(
        masses.values if masses else (),
        heights.values if heights else (),
        _note(source, masses, heights),
    )


def _tidy(values: Sequence[float], size: float) -> tuple[float, ...]:
    return tuple(float(f"{value * size:.12g}") for value in values)


def _masses(
    table: StoreyTable, column: Column, floors: list[Level], dialogue: Dialogue, imperial: bool
) -> tuple[float, ...]:
    values, unit = [value_of(table, floor, column) for floor in floors], mass_unit(column.header)
    # Beside feet, a ton may be 2000 lb.
    if unit is None or (imperial and unit == "t" and "ton" in column.header.lower()):
        unit = dialogue.ask(
            f"{table.sheet.title}: in what unit are the values under '{column.header}', such as "
            f"{number_text(values[0])}?",
            "--storey-mass-unit",
            {name.replace("s2", "s²"): name for name in _LIKELY_MASS_UNITS},
        )
    if unit in FORCE_UNITS:
        dialogue.say(f"weights in {unit} were turned into masses")
    elif unit != "t":
        dialogue.say(f"masses in {unit.replace('s2', 's²')} were converted")
    return _tidy(values, MASS_UNITS[unit])


def _heights(
    table: StoreyTable,
    column: Column,
    base: Level | None,
    floors: list[Level],
    dialogue: Dialogue,
    usual_unit: str,
) -> tuple[float, ...]:
    values = [value_of(table, floor, column) for floor in floors]
    steps = [upper - lower for lower, upper in pairwise(values)]
    about = f"{table.sheet.title}: the values under '{column.header}'"
    unit = header_unit(column.header, LENGTH_UNITS)
    if unit is None:
        typical = min(values[0], median(steps)) if steps and min(steps) > 0 else median(values)
        if column.role == "elevation" and steps:
            typical = median(steps)
        unit = _unstated_unit(about, typical, usual_unit, dialogue)
    size, are_elevations = LENGTH_UNITS[unit], column.role == "elevation"
    if not are_elevations and steps and min(steps) * size >= USUAL_STOREY[0]:
        are_elevations = (
            dialogue.ask(
                f"{about} grow by a storey at each floor. What are they?",
                "--storey-levels",
                {"Elevations above the base": "elevations", "Storey heights": "heights"},
            )
            == "elevations"
        )
    if not are_elevations:
        return _tidy(values, size)
    dialogue.say("elevations were turned into heights")
    if base and table.sheet.numeric[base.rows[0], column.index]:
        return _tidy([values[0] - value_of(table, base, column), *steps], size)
    if not 0 < values[0] * size <= TALLEST_FIRST_STOREY and steps:
        raise InputError(f"{about} do not start from a base at zero. Add a row for the base.")
    dialogue.say("the base was taken at elevation 0")
    return _tidy([values[0], *steps], size)


def _unstated_unit(about: str, storey: float, usual_unit: str, dialogue: Dialogue) -> str:
    option = "--storey-length-unit"
    usual = USUAL_STOREY[0] <= storey * LENGTH_UNITS[usual_unit] <= USUAL_STOREY[1]
    if usual and option not in dialogue.answers:
        dialogue.say(f"no unit of length is stated, so {usual_unit} was assumed")
        return usual_unit
    question = f"{about} give a storey of {number_text(storey)}. In what unit?"
    return dialogue.ask(question, option, {unit: unit for unit in LENGTH_UNITS})


def _chosen(found: list[_Series], what: str, option: str, dialogue: Dialogue) -> _Series | None:
    """Columns that agree, as UX and UY usually do, need no choice."""
    distinct: list[_Series] = []
    for series in found:
        if not any(_agree(series.values, other.values) for other in distinct):
            distinct.append(series)
    if len(distinct) < 2:
        return next(iter(distinct), None)
    labels = {f"{n}: {series.header}": str(n) for n, series in enumerate(distinct, 1)}
    question = f"Several columns give different {what} ({'; '.join(labels)}). Which one holds?"
    answer = dialogue.ask(question, option, labels)
    if answer not in labels.values():
        raise InputError(question, option)
    return distinct[int(answer) - 1]


def _agree(first: tuple[float, ...], second: tuple[float, ...]) -> bool:
    return len(first) == len(second) and np.allclose(first, second, rtol=SAME)


def _matched(masses: _Series, heights: _Series, source: str) -> _Series:
    """Two tables are joined by their storeys' names, or else by position."""
    own, wanted = ([plain_words(name) for name in series.names] for series in (masses, heights))
    if own != wanted and all(own) and sorted(own) == sorted(wanted):
        return replace(masses, values=tuple(masses.values[own.index(name)] for name in wanted))
    shifted = any(a != b and a in wanted for a, b in zip(own, wanted, strict=False))
    if len(own) == len(wanted) and not shifted:
        return masses
    odd = sorted(filter(None, set(masses.names) ^ set(heights.names)))
    raise InputError(
        f"{source} has {len(own)} masses and {len(wanted)} heights, which are not of the same "
        f"storeys ({first_few(odd) or 'they have no names'}). Give both for each storey."
    )


def _note(source: str, masses: _Series | None, heights: _Series | None) -> str:
    found = {what: s for what, s in (("masses", masses), ("heights", heights)) if s}
    taken = [f"{len(s.values)} {what} from '{s.header}'" for what, s in found.items()]
    said = dict.fromkeys(text for series in found.values() for text in series.said)
    return "; ".join([f"{source} gave {' and '.join(taken)}", *said]) + "."
