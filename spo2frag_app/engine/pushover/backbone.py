"""The multilinear backbone, and the user's choices about it."""

from dataclasses import dataclass, fields, replace
from typing import Literal, TypeAlias

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.units import DISPLACEMENT, FORCE, PERCENT
from spo2frag_app.engine.values import Array

FitScheme: TypeAlias = Literal["quadrilinear", "bilinear", "elastoplastic", "user"]
CornerName: TypeAlias = Literal["yield", "capping", "residual", "end"]

SECANT = Parameter(
    "Elastic secant",
    "The elastic slope is the secant to this share of the peak shear. Left blank it is 10%, or "
    "more on a curve that cracks early.",
    PERCENT,
    0.05,
    0.6,
    option="--secant",
)
TRUNCATION = Parameter(
    "Truncate at",
    "Roof displacement at which a failure that the model lacks ends the curve.",
    DISPLACEMENT,
    1e-6,
    option="--truncate",
)
BACKBONE_PARAMETERS = {
    "yield_displacement": Parameter(
        "Yield displacement", "Roof displacement at nominal yield.", DISPLACEMENT, 1e-7, 1e4
    ),
    "yield_shear": Parameter("Yield shear", "Base shear at nominal yield.", FORCE, 1e-7, 1e12),
    "hardening": Parameter("Hardening", "Post-yield slope over elastic slope.", low=0, high=1),
    "capping_ductility": Parameter(
        "Capping ductility", "Ductility at which strength starts to fall.", low=1, high=1e6
    ),
    "softening": Parameter(
        "Softening",
        "Size of the falling slope over the elastic slope; 0 for no such branch.",
        low=0,
        high=1e9,
    ),
    "residual": Parameter("Residual", "Residual strength over yield strength.", low=0, high=100),
    "fracture_ductility": Parameter(
        "Fracture ductility", "Ductility at which all strength is lost.", low=1, high=1e6
    ),
}


@dataclass(frozen=True)
class Backbone:
    """Base shear against roof displacement. Slopes and strengths are ratios to yield."""

    yield_displacement: float
    yield_shear: float
    hardening: float
    capping_ductility: float
    softening: float
    residual: float
    fracture_ductility: float

    @property
    def softens(self) -> bool:
        return self.softening > 0 and self.capping_ductility < self.fracture_ductility

    @property
    def peak_ratio(self) -> float:
        return 1 + self.hardening * (min(self.capping_ductility, self.fracture_ductility) - 1)

    @property
    def branches(self) -> tuple[str, ...]:
        """Returns the names of the branches that it has, in order."""
        names = ["elastic"]
        if min(self.capping_ductility, self.fracture_ductility) > 1:
            names.append("hardening")
        if self.softens:
            names.append("softening")
        if "residual" in self.corners():
            names.append("residual")
        return tuple(names)

    def corners(self) -> dict[CornerName, tuple[float, float]]:
        """Returns the displacement (m) and shear (kN) at each change of slope, in order."""
        points: dict[CornerName, tuple[float, float]] = {"yield": (1.0, 1.0)}
        cap, end, peak = self.capping_ductility, self.fracture_ductility, self.peak_ratio
        if cap < end:
            points["capping"] = (cap, peak)
        if not self.softens:
            points["end"] = (end, peak)
        elif (plateau := cap + (peak - self.residual) / self.softening) >= end * (1 - 1e-9):
            points["end"] = (end, max(0.0, peak - self.softening * (end - cap)))
        elif self.residual > 0:
            points["residual"] = (plateau, self.residual)
            points["end"] = (end, self.residual)
        else:
            points["end"] = (plateau, 0.0)
        return {
            name: (ductility * self.yield_displacement, ratio * self.yield_shear)
            for name, (ductility, ratio) in points.items()
        }

    def outline(self) -> tuple[Array, Array]:
        """Returns the displacements (m) and shears (kN) of the origin and each corner."""
        roof, shear = np.array([(0.0, 0.0), *self.corners().values()]).T
        return roof, shear

    @classmethod
    def through(cls, corners: dict[CornerName, tuple[float, float]]) -> "Backbone":
        """The inverse of `corners`."""
        (yield_roof, yield_shear), end = corners["yield"], corners["end"]
        cap = corners.get("capping", end)
        foot = corners.get("residual", end)
        stiffness = yield_shear / yield_roof

        def slope(start: tuple[float, float], stop: tuple[float, float]) -> float:
            run = stop[0] - start[0]
            return abs(stop[1] - start[1]) / run / stiffness if run > 0 else 0.0

        return cls(
            yield_displacement=yield_roof,
            yield_shear=yield_shear,
            hardening=slope(corners["yield"], cap),
            capping_ductility=cap[0] / yield_roof,
            softening=slope(cap, foot),
            residual=foot[1] / yield_shear if "residual" in corners else 0.0,
            fracture_ductility=end[0] / yield_roof,
        )

    def with_corner(self, name: CornerName, roof: float, shear: float) -> "Backbone":
        """Returns the backbone with one corner dragged, as far as its neighbours allow."""
        corners = self.corners()
        names = list(corners)
        index = names.index(name)
        first = corners[names[index - 1]][0] if index else 0.01 * self.yield_displacement
        last = corners[names[index + 1]][0] if name != "end" else np.inf
        roof = float(min(max(roof, first * 1.001), last / 1.001))
        top = corners.get("capping", corners["end"])
        if name == "yield":
            shear = max(shear, 0.01 * self.yield_shear, top[1] * roof / top[0])
            corners["capping" if "capping" in corners else "end"] = (top[0], max(top[1], shear))
        elif corners[name] == top:
            elastic = self.yield_shear * roof / self.yield_displacement
            shear = min(max(shear, self.yield_shear), elastic)
        else:
            shear = min(max(shear, 0.0), top[1])
        corners[name] = (roof, shear)
        if name == "end" and "residual" in corners:
            corners["residual"] = (corners["residual"][0], shear)
        dragged = Backbone.through(corners)
        return replace(dragged, hardening=min(dragged.hardening, 1.0))

    def checked(self) -> "Backbone":
        """Returns the backbone itself, or raises `InputError` where a value is out of range."""
        for name, parameter in BACKBONE_PARAMETERS.items():
            parameter.check(getattr(self, name))
        if self.softens and self.residual >= self.peak_ratio:
            raise InputError(
                f"The residual strength ({self.residual:.3g} of yield) is not below the capping "
                f"strength ({self.peak_ratio:.3g}). Lower it, or set the softening to 0."
            )
        return self


@dataclass(frozen=True)
class BackboneOverrides:
    """Values that take the place of fitted ones."""

    yield_displacement: float | None = None
    yield_shear: float | None = None
    hardening: float | None = None
    capping_ductility: float | None = None
    softening: float | None = None
    residual: float | None = None
    fracture_ductility: float | None = None

    def given(self) -> dict[str, float]:
        """Returns the values that are set, by name."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if value is not None}


@dataclass(frozen=True)
class FitSettings:
    scheme: FitScheme = "quadrilinear"
    secant: float | None = None  # None leaves it, and where the fit ends, to the curve
    truncation: float | None = None
    overrides: BackboneOverrides = BackboneOverrides()
