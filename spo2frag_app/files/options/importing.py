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
from spo2frag_app.files.options.words import number, words
from spo2frag_app.files.pushover.found import ImportOptions
from spo2frag_app.files.pushover.reader import Reading, read_pushover
from spo2frag_app.files.records import RecordOptions, read_records


def add_decimal_option(parser: "argparse._ActionsContainer") -> None:
    marks = {"point": ".", "comma": ","}
    parser.add_argument(
        "--decimal",
        type=lambda text: marks.get(text, text),
        choices=(".", ","),
        metavar="point|comma",
        help="the files' decimal mark",
    )


def add_import_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the pushover")
    group.add_argument(
        "--curve", metavar="NAME", help="which of several curves: a sheet, case or id"
    )
    group.add_argument(
        "--force-unit",
        metavar="U",
        help=f"{', '.join(SHEAR_AXIS_UNITS)}; an acceleration means Sa against Sd",
    )
    group.add_argument(
        "--length-unit", metavar="U", help=", ".join(DISPLACEMENT_AXIS_UNITS).replace("%", "%%")
    )
    group.add_argument("--sheet", metavar="NAME", help="look only on this sheet")
    group.add_argument(
        "--range", dest="cell_range", metavar="B3:D40", help="look only in these cells"
    )
    group.add_argument(
        "--displacement-columns",
        type=words,
        default=(),
        metavar="A,B",
        help="by letter, number or header: the roof, or every floor",
    )
    group.add_argument(
        "--shear-columns", type=words, default=(), metavar="C", help="several are added up"
    )
    group.add_argument(
        "--no-repair",
        action="append",
        default=[],
        choices=get_args(RepairName),
        help="turn a repair off",
    )
    add_decimal_option(group)


def import_options(arguments: argparse.Namespace) -> ImportOptions:
    return ImportOptions(
        **{field.name: getattr(arguments, field.name) for field in fields(ImportOptions)}
    )


def read_with_options(arguments: argparse.Namespace) -> Reading:
    reading = read_pushover(*arguments.files, options=import_options(arguments))
    return replace(reading, curve=replace(reading.curve, repairs_off=tuple(arguments.no_repair)))


def add_record_options(group: "argparse._ActionsContainer") -> None:
    group.add_argument(
        "--records",
        type=Path,
        action="append",
        metavar="DIR",
        help="a folder of accelerograms, or one file; may be repeated",
    )
    group.add_argument(
        "--record-dt", type=number, metavar="S", help="time step of records that state none"
    )
    group.add_argument(
        "--record-unit",
        metavar="U",
        help=f"unit of records that state none: {', '.join(ACCELERATION_UNITS)}",
    )


def file_stamps(paths: list[Path]) -> tuple[tuple[str, int, int], ...]:
    """What changes when any of these files, or a file in these folders, does."""
    files = [
        file
        for path in paths
        for file in (sorted(path.glob("*")) if path.is_dir() else [path])
        if file.is_file()
    ]
    return tuple((str(file), file.stat().st_size, file.stat().st_mtime_ns) for file in files)


def records_with_options(
    arguments: argparse.Namespace,
) -> tuple[tuple[Record, ...], tuple[str, ...]]:
    options = RecordOptions(arguments.record_dt, arguments.record_unit, arguments.decimal)
    return _records(tuple(arguments.records), options, file_stamps(arguments.records))


@lru_cache(maxsize=1)  # every row of a batch may name the same folder
def _records(
    paths: tuple[Path, ...], options: RecordOptions, stamps: object
) -> tuple[tuple[Record, ...], tuple[str, ...]]:
    return read_records(paths, options)
