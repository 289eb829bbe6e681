"""Pushover files in, an imported curve out."""

import contextlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from pathlib import Path

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import note
from spo2frag_app.engine.pushover.building import Building
from spo2frag_app.engine.pushover.imported import (
    DISPLACEMENT_AXIS_UNITS,
    SHEAR_AXIS_UNITS,
    FileCurve,
    ImportedCurve,
)
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.pushover.csi import csi_curves
from spo2frag_app.files.pushover.found import (
    COLUMN_OPTIONS,
    FoundCurve,
    ImportOptions,
    Mark,
    refuse_one_step,
)
from spo2frag_app.files.pushover.json_curves import json_sheets
from spo2frag_app.files.pushover.merged import with_spans_joined
from spo2frag_app.files.pushover.opensees import recorder_pair
from spo2frag_app.files.pushover.rmtk import rmtk_curves
from spo2frag_app.files.pushover.tabular import guessed_curves, headed_curves
from spo2frag_app.files.sheets.cell_units import with_cell_units
from spo2frag_app.files.sheets.decoding import read_bytes, reading_in
from spo2frag_app.files.sheets.headers import unit_named
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.files.sheets.opening import no_table_error, sheets_of
from spo2frag_app.files.sheets.sheet import Sheet
from spo2frag_app.files.sheets.tables import upright

NAMES_SHOWN = 12
KEPT_CURVES = 200  # in a project, beside the one in use
ROW_WISE_HEIGHT = 250  # a taller sheet is not searched for a table that runs across


@dataclass(frozen=True, eq=False)
class PushoverSource:
    """The sheets of one file, of a pair of files, or of pasted cells."""

    contents: tuple[tuple[str, bytes], ...]
    decimal: DecimalMark | None = None
    encoding: str | None = None

    @classmethod
    def of_files(
        cls, paths: Sequence[Path], decimal: DecimalMark | None = None, encoding: str | None = None
    ) -> "PushoverSource":
        if not 1 <= len(paths) <= 2:
            raise InputError(
                "Open one pushover file, or a pair that holds displacements and forces."
            )
        return cls(tuple((path.name, read_bytes(path)) for path in paths), decimal, encoding)

    @cached_property
    def books(self) -> list[list[Sheet]]:
        with reading_in(self.encoding):
            books = [
                json_sheets(content, name) or sheets_of(content, name, self.decimal)
                for name, content in self.contents
            ]
        return [[with_cell_units(sheet, self.decimal) for sheet in book] for book in books]

    @property
    def sheets(self) -> list[Sheet]:
        return [sheet for book in self.books for sheet in book]

    @property
    def name(self) -> str:
        return " and ".join(book[0].file for book in self.books)


@dataclass(frozen=True, eq=False)
class Reading:
    curve: ImportedCurve
    name: str
    names: tuple[str, ...]  # of every curve in the file
    building: Building | None  # what the file says of it
    marks: tuple[Mark, ...]


def read_pushover(*paths: Path | str, options: ImportOptions | None = None) -> Reading:
    """Read one file, or a pair of displacement and force files."""
    options = options or ImportOptions()
    return read_source(
        PushoverSource.of_files([Path(path) for path in paths], options.decimal, options.encoding),
        options,
    )


def curve_names(source: PushoverSource, options: ImportOptions) -> tuple[str, ...]:
    return tuple(_curves(source, _search_options(options)))


def read_source(source: PushoverSource, options: ImportOptions) -> Reading:
    curves = _curves(source, _search_options(options))
    name = _pick(options.curve, curves, f"{source.name} has no curve", "--curve")
    found = curves[name].read()
    force_unit = _unit(options.force_unit, SHEAR_AXIS_UNITS)
    length_unit = _unit(options.length_unit, DISPLACEMENT_AXIS_UNITS)
    for role, chosen, option in (
        ("shear", force_unit, "--force-unit"),
        ("displacement", length_unit, "--length-unit"),
    ):
        if role in found.scaled_units and chosen is None:
            raise InputError(
                f"The {role} header of {source.name} multiplies its unit. Choose the unit that "
                "the numbers are in.",
                option,
            )
    notices = (*(note(sheet.guess) for sheet in source.sheets if sheet.guess), *found.notices)
    if options.curve is None and len(curves) > 1:
        first = f"{source.name} has {len(curves)} curves, and the first, '{name}', was taken."
        notices = (note(first), *notices)
    curve = ImportedCurve(
        found.floors,
        found.shear,
        force_unit or found.force_unit,
        length_unit or found.length_unit,
        source.name if name == source.name else f"{source.name}, {name}",
        found.notes,
        tuple(notice.text for notice in notices),
        (found.force_unit, found.length_unit),
        routine=tuple(notice.text for notice in notices if notice.level == "note"),
    )
    return Reading(curve, name, tuple(curves), found.building, found.marks)


def file_curves(source: PushoverSource, options: ImportOptions) -> tuple[FileCurve, ...]:
    """The first curves of a file that has several. One that needs an answer is left out."""
    names, found = curve_names(source, options), []
    for name in names[:KEPT_CURVES] if len(names) > 1 else ():
        with contextlib.suppress(InputError):
            found.append(FileCurve(name, read_source(source, replace(options, curve=name)).curve))
    return tuple(found)


def _search_options(options: ImportOptions) -> ImportOptions:
    """Less those that do not change what is found, so that the search is cached across them."""
    return replace(options, curve=None, force_unit=None, length_unit=None)


def _unit(text: str | None, known: Iterable[str]) -> str | None:
    """The unit's usual spelling. An unknown one is left for the curve to refuse."""
    if text is None:
        return None
    spellings = {unit.casefold(): unit for unit in known} | {"%": "drift%"}
    return spellings.get((unit_named(text) or text).casefold(), text)


def _pick(wanted: str | None, names: Iterable[str], fault: str, option: str) -> str:
    names = list(names)
    if wanted is None or wanted in names:
        return names[0] if wanted is None else wanted
    words = plain_words(wanted)
    matches = [name for name in names if plain_words(name) == words]
    matches = matches or [name for name in names if plain_words(name).startswith(f"{words} ")]
    if len(matches) == 1:
        return matches[0]
    offered = matches or names
    shown = ", ".join(f"'{name}'" for name in offered[:NAMES_SHOWN])
    if len(offered) > NAMES_SHOWN:
        shown += ", and more"
    raise InputError(f"{fault} named just '{wanted}'. There are {shown}.", option)


@lru_cache(maxsize=1)
def _curves(source: PushoverSource, options: ImportOptions) -> dict[str, FoundCurve]:
    sheets = source.sheets
    if options.sheet is not None:
        named = {sheet.label: sheet for sheet in sheets}
        sheets = [named[_pick(options.sheet, named, f"{source.name} has no sheet", "--sheet")]]
    if options.cell_range:
        sheets = [sheet.within(options.cell_range) for sheet in sheets]
    by_hand = bool(options.displacement_columns or options.shear_columns)
    if not by_hand and (joined := csi_curves(sheets)):
        return {curve.name or source.name: curve for curve in joined}
    if len(source.books) == 2 and options.sheet is None:
        if len(sheets) > 2 or all(headed_curves(sheet, ImportOptions()) for sheet in sheets):
            raise InputError(
                f"{source.name} are not one file of displacements and one of reactions. Open "
                "them one at a time."
            )
        return {
            source.name: FoundCurve(
                source.name, partial(recorder_pair, sheets[0], sheets[1], options)
            )
        }

    found = _search(sheets, options, by_hand)
    if not found:
        if len(sheets) == 1:
            refuse_one_step(sheets[0])
        raise no_table_error(
            sheets,
            f"{source.name} has no table of displacement and shear that could be recognised. It "
            "needs two columns of numbers; for OpenSees recorders, open both files together.",
            COLUMN_OPTIONS,
        )
    sure = [(sheet, curve) for sheet, curve in found if not curve.doubtful]
    return _named(sure or found, source.name)


def _search(
    sheets: list[Sheet], options: ImportOptions, by_hand: bool
) -> list[tuple[Sheet, FoundCurve]]:
    """By headers, down the columns or else across the rows; failing that, by the numbers."""
    found, faults = [], []
    for sheet in sheets:
        try:
            curves = [] if by_hand else rmtk_curves(sheet)
            curves = curves or headed_curves(with_spans_joined(sheet), options)
            if not curves and len(sheet.kinds) < ROW_WISE_HEIGHT:
                curves = headed_curves(sheet.transposed(), options)
        except InputError as fault:
            faults.append(fault)
        else:
            found += [(sheet, curve) for curve in curves]
    if faults and not found:  # headers that raise a doubt are not overruled by a guess
        raise faults[0]
    unheaded = [] if found or by_hand else sheets
    for sheet in sorted(unheaded, key=lambda sheet: -sheet.numeric.sum()):
        try:
            found += [(sheet, curve) for curve in guessed_curves(upright(sheet))]
        except InputError:
            if not found:  # the largest table is in doubt, and a smaller one is no stand-in
                raise
    return sorted(found, key=lambda pair: sheets.index(pair[0]))


def _named(found: list[tuple[Sheet, FoundCurve]], file: str) -> dict[str, FoundCurve]:
    """By the case or id, or by the sheet, or by both where either alone would repeat."""
    on_sheet = Counter(sheet for sheet, _ in found)
    repeats = Counter(curve.name for _, curve in found)
    named: dict[str, FoundCurve] = {}
    for sheet, curve in found:
        if len(found) == 1 and curve.is_case:
            name = curve.name
        elif on_sheet[sheet] == 1:
            name = sheet.name or file
        elif curve.name and repeats[curve.name] == 1:
            name = curve.name
        else:
            name = f"{sheet.name} {curve.name}".strip() or file
        unique = (
            f"{name} ({number})" if number > 1 else name for number in range(1, len(found) + 2)
        )
        named[next(candidate for candidate in unique if candidate not in named)] = curve
    return named
