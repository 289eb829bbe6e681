"""The units that a batch table's headers may state. With none, a cell reads as its option does."""

import argparse
import re

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.limit_states import THRESHOLDS
from spo2frag_app.engine.fragility.risk import LOSS_RATIO
from spo2frag_app.engine.pushover.backbone import SECANT
from spo2frag_app.engine.pushover.building import DAMPING, MASS_RATIO
from spo2frag_app.engine.units import KILOPOUND, LENGTH_UNITS
from spo2frag_app.files.sheets.numbers import doubt_about
from spo2frag_app.jobs.options.words import numbers

_MASS_UNITS = {"t": 1.0, "kg": 1e-3, "kip": KILOPOUND, "kips": KILOPOUND}
_SIZES = {"masses": _MASS_UNITS, "equivalent mass": _MASS_UNITS, "heights": LENGTH_UNITS}
_IN_THOUSANDS = ("kg", "mm")  # where 3.500 may well be 3500
_OPTIONS_OWN = ("t", "m", "s", "g")
_RATIOS = {
    "damping": DAMPING,
    "secant": SECANT,
    "mass ratio": MASS_RATIO,
    "loss ratios": LOSS_RATIO,
    "limit": THRESHOLDS["drift"],
}
# Read as percentages, smaller drifts, and any ratio of the other kinds, are those of no building.
_LEAST_DRIFT_PERCENT = 0.1
_NUMBER = r"\+?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_BARE = re.compile(rf"(?<![^\s;]){_NUMBER}(?![^\s;]|\s*%)")
_BARE_DRIFT = re.compile(rf"(?<==)\s*{_NUMBER}(?=\s*(?:~[^=]*)?$)")


def split_header(header: str) -> tuple[str, str]:
    """'heights (ft)' and 'damping %' as their words and their unit."""
    if found := re.fullmatch(r"(.+?)\s*(?:[(\[]\s*([^()\[\]]*?)\s*[)\]]|(%))\s*", header):
        unit = (found[2] or found[3] or "").lower()
        if unit in ("%", *_OPTIONS_OWN, *_MASS_UNITS, *LENGTH_UNITS):
            return found[1], unit
    return header, ""


def units_of(option: str) -> tuple[str, ...]:
    """Those that this column's header may state."""
    if option in _SIZES:
        return tuple(_SIZES[option])
    return ("%", *_OPTIONS_OWN)


def in_option_units(option: str, unit: str, values: list[str]) -> list[str]:
    """A cell's values, written with decimal points, as the command line takes them."""
    if option in _RATIOS:
        return _as_ratios(option, unit, values)
    if option not in _SIZES or unit in ("", *_OPTIONS_OWN):
        return values
    return [_converted(option, unit, value) for value in values]


def _converted(option: str, unit: str, text: str) -> str:
    try:
        values = numbers(text)
    except argparse.ArgumentTypeError as error:
        raise InputError(f"Under {option}, {error}.") from error
    for word in re.split(r"[\s;]+", text):
        if unit in _IN_THOUSANDS and (doubt := doubt_about(word, ",")):
            raise InputError(f"Under {option} ({unit}), {doubt}.")
    return " ".join(f"{value * _SIZES[option][unit]:.12g}" for value in values)


def _as_ratios(option: str, unit: str, values: list[str]) -> list[str]:
    """Under (%) a ratio is still met: a spreadsheet keeps 5% as 0.05, and release 1 took ratios."""
    bare, parameter = _BARE_DRIFT if option == "limit" else _BARE, _RATIOS[option]
    found = [float(word) for value in values for word in bare.findall(value)]
    if not any(found):
        return values
    largest = max(found)
    may_be_ratios = largest <= parameter.high
    may_be_percentages = all(parameter.permits(number / 100) for number in found)
    if unit != "%":
        if may_be_percentages and not may_be_ratios:
            raise InputError(
                f"Under {option}, {largest:g} would be {100 * largest:g}%. If {largest:g}% is "
                f"meant, write the sign in the cell, or head the column '{option} (%)'."
            )
        return values
    if not may_be_ratios:
        return [bare.sub(r"\g<0>%", value) for value in values]
    if may_be_percentages and option == "limit" and largest >= _LEAST_DRIFT_PERCENT:
        raise InputError(
            f"Under {option} (%), {largest:g} could be {largest:g}% or {100 * largest:g}%. Write "
            f"{largest:g}% or {100 * largest:g}, or take (%) off the header and write ratios."
        )
    return values
