"""From an option's text to its value, and from there into a project."""

import argparse
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.units import FORCE_UNITS, LENGTH_UNITS, PERCENT, UNIT_SYSTEMS
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.sheets.numbers import doubt_about, typed_number

FILES_OWN = "file"  # as the working units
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


def unit_system(text: str) -> str:
    for name in (FILES_OWN, *UNIT_SYSTEMS):
        if plain_words(name) == plain_words(text):
            return name
    raise argparse.ArgumentTypeError(
        f"'{text}' is not SI, US or file, nor a force ({', '.join(FORCE_UNITS)}) and a length "
        f"({', '.join(LENGTH_UNITS)}) such as tonf-mm"
    )


def named(text: str) -> tuple[str, str]:
    name, sign, value = text.rpartition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f"'{text}' is not NAME=VALUE")
    return name.strip(), value.strip()


def named_number(text: str) -> tuple[str, float]:
    name, value = named(text)
    return name, number(value)


_METAVARS: dict[object, str] = {numbers: "X,X", number: "X", named_number: "NAME=X", Path: "FILE"}


@dataclass(frozen=True)
class Setting:
    """An option. One with a dotted path sets that value of the project, and needs no other code."""

    flag: str
    path: str
    help: str
    convert: Callable[[str], object] | None = None
    choices: Sequence[str] = ()  # with neither, --no-this turns a value off, and --this turns it on
    metavar: str = ""
    repeats: bool = False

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


def option(
    flag: str, help: str, convert: Callable[[str], object] = str, metavar: str = "", **more: Any
) -> Setting:
    """An option that its command reads for itself."""
    return Setting(flag, "", help, convert, metavar=metavar, **more)


def add_settings(parser: argparse.ArgumentParser, title: str, settings: Sequence[Setting]) -> None:
    group = parser.add_argument_group(title)
    for setting in settings:
        more: dict[str, Any] = {"help": setting.help.replace("%", "%%")}
        if setting.path:
            more["dest"] = f"set:{setting.path}"
        if setting.repeats:
            more |= {"action": "append", "default": []}
        if setting.choices:
            more |= {
                "type": setting.convert,
                "choices": setting.choices,
                "metavar": setting.metavar or None,
            }
        elif setting.convert:
            more |= {
                "type": setting.convert,
                "metavar": setting.metavar or _METAVARS.get(setting.convert, "TEXT"),
            }
        else:
            more |= {"action": "store_const", "const": not setting.flag.startswith("--no-")}
        group.add_argument(setting.flag, **more)


def with_settings(project: Project, arguments: argparse.Namespace) -> Project:
    for key, value in vars(arguments).items():
        if key.startswith("set:") and value is not None:
            project = with_value_at(project, key.removeprefix("set:"), value)
    if project.units == FILES_OWN:
        if project.pushover is None:
            raise InputError("There is no pushover to take the units from.", "--units")
        return replace(project, units=project.pushover.own_system)
    return project
