"""A batch table: a row for each building, and a column for each option of `run`."""

import argparse
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.sheets.numbers import DecimalMark, doubt_about, marks_in
from spo2frag_app.files.sheets.opening import no_table_error, read_sheets
from spo2frag_app.files.sheets.tables import FieldTable, field_table
from spo2frag_app.jobs.batch.units import in_option_units, split_header, units_of
from spo2frag_app.jobs.options.parser import Parser
from spo2frag_app.jobs.options.run import add_run_options
from spo2frag_app.jobs.options.words import number, numbers

_YES, _NO = ("yes", "y", "true", "1", "x"), ("no", "n", "false", "0")
_MAY_BE_THOUSANDS = ("masses", "equivalent mass", "backbone")  # where 1.050 could be 1050
_ALIASES = {"limits": "limit"} | dict.fromkeys(
    ("files", "pushover", "pushover file", "pushover curve", "curve file"), "file"
)


@cache
def run_parser() -> argparse.ArgumentParser:
    parser = Parser(prog="spo2frag run")
    add_run_options(parser)
    parser.add_encoding()
    return parser


@cache
def _actions() -> dict[str, argparse.Action]:
    return {
        plain_words(action.option_strings[-1]): action
        for action in run_parser()._actions[1:]
        if action.option_strings and action.dest != "add_to"  # rows run at the same time
    }


@dataclass(frozen=True)
class Row:
    number: int  # in the sheet
    name: str
    cells: tuple[tuple[str, str], ...]  # option and text, where the cell is not empty
    folder: Path
    decimal_commas: bool
    units: tuple[tuple[str, str], ...]  # option and the unit that its header states
    guess: str = ""  # about the table's code page

    def arguments(self) -> argparse.Namespace:
        cells = dict(self.cells)
        files = self._paths(cells.pop("file", ""))
        words = [word for option, text in cells.items() for word in self._words(option, text)]
        if files:
            words += ["--", *files]
        return run_parser().parse_args(words)

    def complaint(self, error: InputError) -> str:
        """The fault in the table's words: it has columns, not options."""
        if found := re.fullmatch(r"argument (--[\w-]+): (.*) See '.*", str(error), re.DOTALL):
            return f"Under {plain_words(found[1])}, {found[2]}"
        if plain_words(error.option) in _actions():
            return f"{error} (column {plain_words(error.option)})"
        return error.with_option

    def _paths(self, text: str) -> list[str]:
        """A name may have spaces in it, so they part names only where they must."""
        text = text.replace("\\", "/")
        whole = ";" not in text and (
            (self.folder / text).exists() or not all(Path(word).suffix for word in text.split())
        )
        return [
            str(self.folder / part.strip())
            for part in ([text] if whole else text.split(";" if ";" in text else None))
            if part.strip()
        ]

    def _words(self, option: str, text: str) -> list[str]:
        action = _actions()[option]
        flag, repeats = action.option_strings[-1], isinstance(action, argparse._AppendAction)
        if action.nargs == 0:
            if text.casefold() not in _YES + _NO:
                raise InputError(f"The cell under {option} holds '{text}'. Write yes or no.")
            return [flag] if text.casefold() in _YES else []
        if self.decimal_commas and option in _MAY_BE_THOUSANDS:
            for word in re.split(r"[\s;=]+", text):
                if doubt := doubt_about(word, ","):
                    raise InputError(f"Under {option}, {doubt}.")
        if action.type is Path:
            values = self._paths(text) if repeats else [str(self.folder / text.replace("\\", "/"))]
        elif "=" in str(action.metavar):  # NAME=VALUE pairs, whose names may have spaces
            pairs = text.split(";")
            if len(pairs) == 1 and text.count("=") > 1:
                pairs = re.split(r"(?<=[\d%])\s+(?=[^=]+=)", text)
            values = [self._with_points(pair) for pair in pairs if pair.strip()]
            values = values if repeats else [";".join(values)]
        elif action.type is numbers or option == "shape":
            if "," in text and not self.decimal_commas:
                raise InputError(
                    f"The cell under {option} holds '{text}'. Part a list with spaces or "
                    "semicolons, not commas."
                )
            values = [text.replace(",", ".")]
        elif action.type is number:
            values = [self._with_points(text)]
        else:
            values = re.split(r"[\s;]+", text) if repeats else [text]
        unit = dict(self.units).get(option, "")
        return [f"{flag}={value}" for value in in_option_units(option, unit, values)]

    def _with_points(self, text: str) -> str:
        """Decimal commas after any name become points. 1,050 needs the table's other cells."""

        def rewrite(found: re.Match[str]) -> str:
            if not self.decimal_commas and (doubt := doubt_about(found[0], ".")):
                raise InputError(f"{doubt}.")
            return found[0].replace(",", ".")

        return re.sub(r"(?<![\d.,])\d+,\d+(?![\d.,])(?=[^=]*$)", rewrite, text)

    def paths_under(self, *options: str) -> list[Path]:
        """The files and folders in these columns, even where another cell is at fault."""
        names = [
            name
            for option, text in self.cells
            if option in options
            for name in (str(self.folder / text.replace("\\", "/")), *self._paths(text))
        ]
        return list(map(Path, dict.fromkeys(names)))

    @cached_property
    def inputs(self) -> list[Path]:
        read = {option for option, action in _actions().items() if action.type is Path}
        return self.paths_under("file", *read - {"export", "save"})


def table_by_header(
    path: Path, decimal: DecimalMark | None, fields: dict[str, str], complaint: str
) -> FieldTable:
    """The table that has the first of these fields, and another.

    The header tells the separator. The rows may not: their lists have spaces and semicolons.
    """
    for separator in (",", ";", "\t", None):
        sheets = read_sheets(path, decimal, separator)
        table = field_table(
            sheets, fields, lambda found: next(iter(fields)) in found and len(found) > 1
        )
        if table and table.rows:
            return table
    raise no_table_error(sheets, complaint)


def read_batch(path: Path, defaults: dict[str, str]) -> Iterator[Row]:
    """`defaults` fill the cells that the table leaves empty."""
    complaint = (
        f"{path.name} is no batch table. It needs columns headed name, file, masses and heights, "
        "with a row for each building."
    )
    # Each option reads its cell again, as text, so any decimal mark will do.
    table = table_by_header(path, ".", {"name": "name", "file": "files?"}, complaint)
    yield from option_rows(table, path, defaults)


def option_rows(
    table: FieldTable, path: Path, defaults: dict[str, str], apart: Container[int] = ()
) -> Iterator[Row]:
    """Each column is an option of `run`, but for those that are set `apart`."""
    sheet, columns, units = table.sheet, {}, []
    for column, header in enumerate(sheet.texts(table.header_row)):
        if column in apart:
            continue
        title, unit = split_header(header)
        option = _ALIASES.get(plain_words(title), plain_words(title))
        if option in ("file", *_actions()) and option not in columns:
            columns[option] = column
            if unit and unit not in units_of(option):
                raise InputError(f"{sheet.title}: the column '{header}' cannot be in {unit}.")
            units.append((option, unit))
        elif option and not re.fullmatch(r"(note|comment|remark|description)s?", option):
            raise InputError(
                f"{sheet.title}: the column '{header}' is no option of 'spo2frag run', or stands "
                "twice. Rename it, or head it notes."
            )
    lists = [columns[option] for option in ("masses", "heights", "shape") if option in columns]
    spaced = [
        parts
        for row in table.rows[:200]
        for column in lists
        if len(parts := re.split(r"[\s;]+", sheet.text(row, column))) > 1
    ]
    singles = [
        sheet.text(row, columns[option])
        for option in ("t1", "t2", "damping")
        if option in columns
        for row in table.rows[:200]
    ]
    # '95,80' could be one mass or two, so commas are decimal only where other cells show it.
    marks = marks_in(
        [*(word for parts in spaced for word in parts), *(text for text in singles if "," in text)]
    )
    folder = path.resolve().parent
    for row in table.rows:
        cells = defaults | {
            option: text for option, column in columns.items() if (text := sheet.text(row, column))
        }
        yield Row(
            row + 1,
            cells.get("name") or f"Row {row + 1}",
            tuple(cells.items()),
            folder,
            marks == {","},
            tuple(units),
            sheet.guess,
        )
