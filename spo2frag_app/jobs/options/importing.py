"""The options that say how to read a pushover file, and records."""

import argparse
from dataclasses import fields, replace
from functools import lru_cache
from pathlib import Path
from typing import get_args

from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.pushover.imported import (
    DISPLACEMENT_AXIS_UNITS,
    SHEAR_AXIS_UNITS,
    RepairName,
)
from spo2frag_app.engine.units import ACCELERATION_UNITS
from spo2frag_app.files.pushover.found import ImportOptions
from spo2frag_app.files.pushover.reader import Reading, read_pushover
from spo2frag_app.files.records import RecordOptions, read_records
from spo2frag_app.jobs.options.words import number, option, words


def _decimal_mark(text: str) -> str:
    return {"point": ".", "comma": ","}.get(text, text)


DECIMAL = option(
    "--decimal", "the files' decimal mark", _decimal_mark, "point|comma", choices=(".", ",")
)
_FORCES, _LENGTHS = ", ".join(SHEAR_AXIS_UNITS), ", ".join(DISPLACEMENT_AXIS_UNITS)
IMPORT_OPTIONS = [
    option("--curve", "which of several curves: a sheet, case or id", str, "NAME"),
    option("--force-unit", f"{_FORCES}; an acceleration means Sa against Sd", str, "U"),
    option("--length-unit", _LENGTHS, str, "U"),
    option("--sheet", "look only on this sheet", str, "NAME"),
    option("--range", "look only in these cells", str, "B3:D40"),
    option(
        "--displacement-columns",
        "by letter, number or header: the roof, or every floor",
        words,
        "A,B",
    ),
    option("--shear-columns", "several are added up", words, "C"),
    option("--no-repair", "turn a repair off", choices=get_args(RepairName), repeats=True),
    DECIMAL,
]
RECORD_ANSWERS = [
    option("--record-dt", "time step of records that state none", number, "S"),
    option(
        "--record-unit", f"of records that state none: {', '.join(ACCELERATION_UNITS)}", str, "U"
    ),
    option("--record-columns", "the horizontal ones, where no header tells", words, "B,C"),
]
RECORD_OPTIONS = [
    option("--records", "a folder of accelerograms, or one file", Path, "DIR", repeats=True),
    *RECORD_ANSWERS,
]


def import_options(arguments: argparse.Namespace) -> ImportOptions:
    given = vars(arguments) | {"cell_range": arguments.range}
    given["encoding"] = None  # it holds for every file, through `reading_in`
    return ImportOptions(**{f.name: given[f.name] for f in fields(ImportOptions) if given[f.name]})


def read_with_options(arguments: argparse.Namespace) -> Reading:
    files = tuple(arguments.files)
    state = (file_stamps(arguments.files), arguments.encoding)
    reading = _pushover(files, import_options(arguments), state)
    return replace(reading, curve=replace(reading.curve, repairs_off=tuple(arguments.no_repair)))


@lru_cache(maxsize=8)  # many rows of a batch may name one file
def _pushover(files: tuple[Path, ...], options: ImportOptions, state: object) -> Reading:
    return read_pushover(*files, options=options)


def file_stamps(paths: list[Path]) -> tuple[tuple[str, int, int], ...]:
    """What changes when any of these files, or a file in these folders, does."""
    files = [
        file
        for path in paths
        for file in (sorted(path.glob("*")) if path.is_dir() else [path])
        if file.is_file()
    ]
    return tuple((str(file), file.stat().st_size, file.stat().st_mtime_ns) for file in files)


def record_options(arguments: argparse.Namespace) -> RecordOptions:
    columns = arguments.record_columns or ()
    return RecordOptions(arguments.record_dt, arguments.record_unit, arguments.decimal, columns)


def records_with_options(
    arguments: argparse.Namespace,
) -> tuple[tuple[Record, ...], tuple[str, ...]]:
    options = record_options(arguments)
    return _records(tuple(arguments.records), options, file_stamps(arguments.records))


@lru_cache(maxsize=1)  # every row of a batch may name the same folder
def _records(
    paths: tuple[Path, ...], options: RecordOptions, stamps: object
) -> tuple[tuple[Record, ...], tuple[str, ...]]:
    return read_records(paths, options)
