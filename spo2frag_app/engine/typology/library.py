"""Building classes: those of Tizi-Ouzou, those of HAZUS, and the user's own."""

import difflib
import math
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.lognormal import exceedance
from spo2frag_app.engine.tables import published_row, published_rows
from spo2frag_app.engine.typology.settings import (
    CLASS_BETA,
    DRIFT_RATIO,
    MODAL_HEIGHT,
    ROOF_HEIGHT,
    CustomClass,
)
from spo2frag_app.engine.units import INCH
from spo2frag_app.engine.values import Array

DAMAGE_STATES = ("slight", "moderate", "extensive", "complete")
DESIGN_LEVELS = ("pre", "low", "moderate", "high")
HAZUS_SOURCE = "FEMA, HAZUS earthquake technical manual (the edition before 5.1)"
TIZI_OUZOU_SOURCE = "Cherifi, Farsi & Kaci, Table IV (Tizi-Ouzou)"


@dataclass(frozen=True)
class Curves:
    """Lognormal curves of the four damage states."""

    medians: tuple[float, ...]
    betas: tuple[float, ...]

    def exceedance(self, intensity: ArrayLike) -> Array:
        """Returns the probability of reaching each state: Φ(ln(intensity/median)/β)."""
        return exceedance(np.asarray(intensity, dtype=float)[..., None], self.medians, self.betas)


@dataclass(frozen=True)
class BuildingClass:
    name: str
    description: str
    source: str
    hazus_type: str  # with the design level, it gives the capacity curve and the damping
    design_level: str
    sd: Curves
    pga: Curves | None = None
    published_sd: float | None = None  # the paper's performance point

    def hazus(self, table: str) -> dict[str, str]:
        """Returns this class's row of a HAZUS table."""
        by_level = "design_level" in published_rows(table)[0]
        return published_row(
            table, type=self.hazus_type, **({"design_level": self.design_level} if by_level else {})
        )

    @property
    def collapse_fraction(self) -> float:
        return float(self.hazus("hazus_collapse_fraction")["collapse_fraction_given_complete"])


def _curves(row: dict[str, str], median_column: str, unit: float) -> Curves:
    return Curves(
        tuple(float(row[median_column.format(state)]) * unit for state in DAMAGE_STATES),
        tuple(float(row[f"beta_{state}"]) for state in DAMAGE_STATES),
    )


@cache
def published_classes() -> tuple[BuildingClass, ...]:
    """Returns the Tizi-Ouzou and HAZUS classes, with medians in m (Sd) and g (PGA)."""
    classes = [
        BuildingClass(
            row["typology"],
            f"Concrete frame, storeys {row['storeys']}, {row['design_level']} code",
            TIZI_OUZOU_SOURCE,
            row["hazus_type"],
            row["design_level"],
            _curves(row, "median_Sd_{}_cm", 0.01),
            published_sd=float(row["Sd_p_m"]) if row["Sd_p_m"] else None,
        )
        for row in published_rows("tizi_ouzou_typologies")
    ]
    for row in published_rows("hazus_fragility_sd"):
        kind, level = row["type"], row["design_level"]
        if row["permitted"] == "1":
            about = published_row("hazus_building_properties", type=kind)
            pga = published_row("hazus_fragility_pga", type=kind, design_level=level)
            classes.append(
                BuildingClass(
                    f"{kind}:{level}",
                    f"{about['description']}, storeys {about['storey_range']}, {level} code",
                    HAZUS_SOURCE,
                    kind,
                    level,
                    _curves(row, "median_Sd_{}_in", INCH),
                    _curves(pga, "median_PGA_{}_g", 1.0) if pga["permitted"] == "1" else None,
                )
            )
    return tuple(classes)


def _key(name: str) -> str:
    return "".join(name.casefold().split())


@dataclass(frozen=True, eq=False)
class Library:
    classes: dict[str, BuildingClass]

    def has(self, name: str) -> bool:
        """Returns whether there is a class of this name."""
        return _key(name) in self.classes

    def find(self, name: str) -> BuildingClass:
        """Returns the class of this name, whatever its case and spaces."""
        if found := self.classes.get(_key(name)):
            return found
        kind, _, level = _key(name).partition(":")
        if levels := [c.name for c in self.classes.values() if _key(c.name).startswith(f"{kind}:")]:
            fault = (
                f"HAZUS has no {kind.upper()} at {level} code"
                if level in DESIGN_LEVELS
                else f"'{name}' lacks a design level"
            )
            raise InputError(f"{fault}. There are {', '.join(levels)}.")
        near = difflib.get_close_matches(_key(name), self.classes, 3)
        examples = " or ".join(self.classes[key].name for key in near or ["rcf2m", "c1m:moderate"])
        raise InputError(f"'{name}' is no building class. Try {examples}.")


@lru_cache(maxsize=4)
def library(custom: tuple[CustomClass, ...] = ()) -> Library:
    """Returns the published classes and the user's own."""
    found = Library({_key(known.name): known for known in published_classes()})
    for own in custom:
        if not _key(own.name) or _key(own.name) in found.classes:
            raise InputError(f"Your class needs a name of its own, not '{own.name}'.")
        found.classes[_key(own.name)] = _custom_class(own, library().find(own.like))
    return found


def _custom_class(own: CustomClass, like: BuildingClass) -> BuildingClass:
    """Eq. 2: the median Sd is the drift ratio times alpha2 times the roof height."""
    height = MODAL_HEIGHT.check(own.modal_height) * ROOF_HEIGHT.check(own.roof_height)
    medians = [
        DRIFT_RATIO.check(drift, f"A drift of '{own.name}'") * height for drift in own.drift_ratios
    ]
    if medians != sorted(medians):
        raise InputError(f"The drifts of '{own.name}' must rise from slight to complete.")
    curves = Curves(
        tuple(medians), tuple(CLASS_BETA.check(beta, f"A β of '{own.name}'") for beta in own.betas)
    )
    description = f"Your own class, on the capacity curve of {like.name}"
    return replace(
        like,
        name=own.name,
        description=description,
        source="The user, by Eq. 2",
        sd=curves,
        pga=None,
        published_sd=None,
    )


def copy_as_custom(original: BuildingClass, name: str) -> CustomClass:
    """Returns an editable copy, whose drifts are median Sd/(α2 x roof height) (Eq. 2)."""
    about = original.hazus("hazus_building_properties")
    alpha, height = float(about["alpha2"]), float(about["roof_height_m"])
    a, b, c, d = (
        round(median / (alpha * height), 2 - math.floor(math.log10(median / (alpha * height))))
        for median in original.sd.medians
    )
    p, q, r, s = original.sd.betas
    return CustomClass(
        name,
        f"{original.hazus_type}:{original.design_level}",
        (a, b, c, d),
        (p, q, r, s),
        alpha,
        height,
    )
