"""The units and the measure of the user's results: as stated, beyond doubt, or asked for."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import Notice, check, note
from spo2frag_app.engine.own.table import DEMAND_UNITS, Column, OwnResults
from spo2frag_app.engine.units import (
    ACCELERATION_UNITS,
    DISPLACEMENT,
    LENGTH_UNITS,
    PERCENT,
    PLAIN,
    Dimension,
)
from spo2frag_app.engine.values import Array

# Ours, for a column with no unit. The typical value is its median.
MOST_G = 4.0  # a typical intensity above this may well be in m/s²
MOST_RATIO = 0.08  # as a percentage, such drifts would leave any building elastic
LEAST_PERCENT = 0.25  # as a ratio, such drifts would be past any collapse
MOST_METRES = 0.5
INTENSITY_UNITS = ACCELERATION_UNITS | {"%g": 0.01}


@dataclass(frozen=True)
class Demand:
    """What the analyses measured. `basis` is that of the limit states which can be placed on it."""

    name: str
    basis: Literal["drift", "displacement", "demand"]
    dimension: Dimension


STOREY_DRIFT = Demand("Storey drift", "drift", PERCENT)
ROOF_DRIFT = Demand("Roof drift", "drift", PERCENT)
LENGTH = Demand("Displacement", "displacement", DISPLACEMENT)
AS_WRITTEN = Demand("Demand", "demand", PLAIN)


def _positive(columns: list[Column]) -> Array:
    values = np.concatenate([column.values for column in columns])
    if not (values > 0).any():
        raise InputError(
            f"'{columns[0].header}' has no number above 0. Choose another column.", "--column"
        )
    return values[values > 0]


def _stated(values: list[str], what: str, option: str) -> str:
    """What all the headers that say anything agree on."""
    stated = sorted(set(values) - {""})
    if len(stated) > 1:
        raise InputError(
            f"The columns differ in their {what}: {' and '.join(stated)}. Use only those in one.",
            option,
        )
    return stated[0] if stated else ""


def stated_measure(own: OwnResults) -> str:
    """Returns the measure as `measure_named` takes it, or no text where nothing names it."""
    measures = [column.measure for column in own.having("intensity", "capacity")]
    stated = _stated(measures, "intensity measure", "--column")
    return own.measure or stated


def intensity_scale(own: OwnResults) -> tuple[float, tuple[Notice, ...]]:
    """Returns the size of the intensities' unit, in g."""
    columns = own.having("intensity", "capacity")
    unit = own.intensity_unit or _stated([c.unit for c in columns], "unit", "--column")
    if unit in INTENSITY_UNITS:
        return INTENSITY_UNITS[unit], ()
    if unit:
        raise InputError(
            f"The intensity '{columns[0].header}' is in {unit}, which is no acceleration. Give "
            "the results against PGA, Sa or average Sa.",
            "--column",
        )
    if (typical := np.median(_positive(columns))) > MOST_G:
        raise InputError(
            f"The intensities have no unit, and at about {typical:.3g} they may not be in g. Say "
            "which unit they are in.",
            "--im-unit",
        )
    return 1.0, (check("The intensities have no unit, and are taken to be in g."),)


def demand_scale(own: OwnResults) -> tuple[Demand, float, tuple[Notice, ...]]:
    """Returns what the demand is, and the size of its unit: as a ratio, or in m."""
    columns = own.having("demand")
    quantity = _stated([column.quantity for column in columns], "demand", "--column")
    unit = own.demand_unit or _stated([column.unit for column in columns], "unit", "--column")
    values = _positive(columns)
    notices: tuple[Notice, ...] = ()
    if not unit:
        unit, notice = _evident_unit(quantity, float(np.median(values)))
        notices = (notice,)
    elif unit == "%" and not own.demand_unit and values.max() < 2 * MOST_RATIO:
        raise InputError(
            f"The drifts are headed as percentages, but none is above {values.max():.3g}, as if "
            "they were ratios. Say which they are.",
            "--demand-unit",
        )
    if unit in LENGTH_UNITS:
        return LENGTH, DEMAND_UNITS[unit], notices
    if unit in ("ratio", "%"):
        return ROOF_DRIFT if quantity == "roof drift" else STOREY_DRIFT, DEMAND_UNITS[unit], notices
    return AS_WRITTEN, 1.0, notices


def _evident_unit(quantity: str, typical: float) -> tuple[str, Notice]:
    if "drift" in quantity and typical <= MOST_RATIO:
        return "ratio", note("The drifts have no unit. They are too small for percentages.")
    if "drift" in quantity and typical >= LEAST_PERCENT:
        text = "The drifts have no unit. They are too large for ratios, and are taken to be in %."
        return "%", check(text)
    if quantity == "displacement" and typical <= MOST_METRES:
        return "m", check("The displacements have no unit, and are taken to be in m.")
    if not quantity and typical <= MOST_RATIO:
        text = "Nothing says what the demand is. The limits are compared with it as it is written."
        return "other", check(text)
    choices = "a drift as a ratio or in %, a length, or something other"
    raise InputError(
        f"The demands have no unit, and are about {typical:.3g}. Say whether they are {choices}.",
        "--demand-unit",
    )
