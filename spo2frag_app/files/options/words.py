"""From an option's text to its value, and from there into a project."""

import argparse
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.units import PERCENT
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.files.sheets.numbers import doubt_about, typed_number

# The 050 of 1,050 or 1 050; a list that is all like 1,200,1,200; or 1,200 in a list with spaces.
_SPLIT_NUMBER = re.compile(
    r"\d[, ]0\d|^[1-9],\d{3}(,[1-9],\d{3})*$|\d,\d.*(;|\d\s+\d)|(;|\d\s+(?=\d)).*\d,\d"
)


def number(text: str) -> float:
    if doubt := doubt_about(text, "."):
        raise argparse.ArgumentTypeError(doubt)
    value = typed_number(text) / (100 if text.rstrip().endswith("%") else 1)
    if math.isnan(value):
        raise argparse.ArgumentTypeError(f"'{text}' is not a number")
    return value


def words(text: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in re.split(r"[,;]", text) if word.strip())


def numbers(text: str) -> tuple[float, ...]:
    if _SPLIT_NUMBER.search(text.strip()):
        raise argparse.ArgumentTypeError(
            f"in '{text}', it is not clear where each number ends. Write them with a decimal "
            "point and no thousands mark, such as 1050.0,980.5"
        )
    return tuple(map(number, re.split(r"\s*[,;]\s*|\s+", text.strip())))


def hysteresis(text: str) -> str:
    return text.replace("-", "_")


def named(text: str) -> tuple[str, str]:
    name, sign, value = text.rpartition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f"'{text}' is not NAME=VALUE")
    return name.strip(), value.strip()


def named_number(text: str) -> tuple[str, float]:
    name, value = named(text)
    return name, number(value)


_METAVARS: dict[object, str] = {numbers: "X,X", number: "X"}


@dataclass(frozen=True)
class Setting:
    """An option that sets one value of the project, at a dotted path."""

    flag: str
    path: str
    help: str
    convert: Callable[[str], object] | None = None
    choices: Sequence[str] = ()  # with neither, the flag turns the value off

    @classmethod
    def of(cls, parameter: Parameter, path: str) -> "Setting":
        unit = "a ratio" if parameter.dimension is PERCENT else parameter.dimension.si.symbol
        meaning = (
            parameter.meaning[0].lower() + parameter.meaning[1:].rstrip(".")
            if parameter.meaning[1].islower()
            else parameter.meaning.rstrip(".")
        )
        if unit:
            meaning += f" ({unit})"
        return cls(parameter.option, path, meaning, number)


def add_settings(parser: argparse.ArgumentParser, title: str, settings: Sequence[Setting]) -> Any:
    """Returns the group, for options that need more than a path."""
    group = parser.add_argument_group(title)
    for setting in settings:
        common: dict[str, Any] = {
            "dest": f"set:{setting.path}",
            "help": setting.help.replace("%", "%%"),
        }
        if setting.choices:
            group.add_argument(setting.flag, choices=setting.choices, **common)
        elif setting.convert:
            metavar = _METAVARS.get(setting.convert, "TEXT")
            group.add_argument(setting.flag, type=setting.convert, metavar=metavar, **common)
        else:
            group.add_argument(setting.flag, action="store_const", const=False, **common)
    return group


def with_settings(project: Project, arguments: argparse.Namespace) -> Project:
    for key, value in vars(arguments).items():
        if key.startswith("set:") and value is not None:
            project = with_value_at(project, key.removeprefix("set:"), value)
    return project
