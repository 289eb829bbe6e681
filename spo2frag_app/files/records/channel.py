"""What the readers of records share: a channel as its file gives it, and blocks of numbers."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.units import ACCELERATION_UNITS
from spo2frag_app.engine.values import Array
from spo2frag_app.files.records.bare_header import BareHeader
from spo2frag_app.files.sheets.headers import unit_named
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.files.sheets.sheet import LARGEST

NUMBER = r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[EeDd][+-]?\d+)?"


class NoRecordError(InputError):
    """The file is sound, but holds something other than accelerations."""


class RecordQuestion(MissingInputError):
    """The file lacks its time step, its unit or names for its columns; `option` says which."""


@dataclass(frozen=True)
class RecordOptions:
    """For files that do not state them."""

    time_step: float | None = None
    unit: str | None = None
    decimal: DecimalMark | None = None
    columns: tuple[str, ...] = ()  # of the horizontal accelerations, by letter or number


@dataclass(frozen=True, eq=False)
class Channel:
    format: str
    values: Array
    time_step: float | None
    unit: str | None
    component: str = ""  # tells it from the other channels of its file or station
    vertical: bool = False
    stated_peak: float | None = None  # in the same unit
    warnings: tuple[str, ...] = ()
    header: BareHeader = BareHeader()


def stated_unit(text: str, name: str) -> str:
    unit = unit_named(text)
    if unit not in ACCELERATION_UNITS:
        raise NoRecordError(f"{name} is in {text}, which is no unit of acceleration.")
    return unit


def counted_values(lines: list[str], first_line: int, count: int, name: str) -> Array:
    """Free-format numbers, which may run together where one is negative."""
    values: list[float] = []
    for number, line in enumerate(lines, first_line):
        for word in re.sub(r"(?<=\d)-(?=\d*[.,])", " -", line).split():
            if not re.fullmatch(NUMBER, word):
                if len(values) >= count:
                    break  # a closing remark
                raise InputError(
                    f"{name}, line {number}: '{word[:30]}' is not a number. Download it again."
                )
            values.append(float(word.upper().replace("D", "E").replace(",", ".")))
    if not np.all(np.abs(values) < LARGEST):
        raise InputError(f"{name} has values that are no acceleration. Download it again.")
    # The last line may be padded with zeros.
    if len(values) < count or any(values[count:]):
        raise InputError(
            f"{name} has {len(values)} values, but its header says {count}. Download it again."
        )
    return np.array(values[:count])


def stated_number(pattern: str, text: str) -> float | None:
    """The number that follows these words in a header."""
    found = re.search(rf"(?:{pattern})\s*(?P<value>{NUMBER})", text, re.I)
    return float(re.sub("[Dd]", "e", found["value"]).replace(",", ".")) if found else None


def parted(lines: list[str], width: int) -> list[str]:
    """With a space between values of a fixed width, where they have run together."""
    return [
        " ".join(line[start : start + width] for start in range(0, len(line), width))
        if max(map(len, line.split()), default=0) > width
        else line
        for line in lines
    ]


def fixed_block(lines: list[str], start: int, count: int, layout: str, name: str) -> Array:
    """`count` values from `lines[start]` on, in a Fortran layout such as 8f10.6."""
    found = re.search(r"([1-9]\d?)?[IFEG]([1-9]\d?)", layout, re.I)
    if not found:
        raise damaged_header(name)
    end = start - (-count // int(found[1] or 1))
    return counted_values(parted(lines[start:end], int(found[2])), start + 1, count, name)


def channel_spans(lines: list[str], opening: str) -> list[range]:
    """The lines of each channel, where the file starts with such an opening line."""
    opens = re.compile(opening, re.I).search
    if not lines or not opens(lines[0]):
        return []
    starts = [index for index, line in enumerate(lines) if opens(line)]
    return [range(start, end) for start, end in pairwise([*starts, len(lines)])]


def find_line(lines: list[str], span: range, pattern: str) -> tuple[int, re.Match[str]] | None:
    """The index of the first line that has the pattern, and the match."""
    search = re.compile(pattern, re.I).search
    return next(((index, found) for index in span if (found := search(lines[index]))), None)


def damaged_header(name: str) -> InputError:
    return InputError(f"The header of {name} is damaged or cut short. Download it again.")
