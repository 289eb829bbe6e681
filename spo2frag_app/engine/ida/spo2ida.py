"""SPO2IDA (Vamvatsikos & Cornell 2006): fractiles of strength ratio R given ductility.

Everything is vectorised over backbones. Within the formulas, x = ln ductility and y = ln R,
and the leading axis holds the 16, 50 and 84% fractiles.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from spo2frag_app.engine.ida.fractiles import Hysteresis
from spo2frag_app.engine.tables import published_rows
from spo2frag_app.engine.values import Array

LEAST_RESIDUAL = 0.02  # the residual regression diverges below this equivalent strength
TINY = 1e-12

_TERMS: dict[str, Callable[[dict[str, Array]], ArrayLike]] = {
    "1": lambda v: np.ones_like(v["T"]),
    "ln(T)": lambda v: np.log(v["T"]),
    "ln(T)^2": lambda v: np.log(v["T"]) ** 2,
    "1/ln(T+1)": lambda v: 1 / np.log1p(v["T"]),
    "ah": lambda v: v["ah"],
    "sqrt(ah)": lambda v: np.sqrt(v["ah"]),
    "ac": lambda v: v["ac"],
    "ac^2": lambda v: v["ac"] ** 2,
    "1/ac": lambda v: 1 / v["ac"],
    "ln(ac)": lambda v: np.log(v["ac"]),
    "ln(ac)^2": lambda v: np.log(v["ac"]) ** 2,
    "ln(ac)^3": lambda v: np.log(v["ac"]) ** 2 * np.log(v["ac"]),
    "ln(r_eq)": lambda v: np.log(v["r_eq"]),
    "1/ln(r_eq)": lambda v: 1 / np.log(v["r_eq"]),
    "ln(ac)*ln(r_eq)": lambda v: np.log(v["ac"]) * np.log(v["r_eq"]),
    "ln(ac)/ln(r_eq)": lambda v: np.log(v["ac"]) / np.log(v["r_eq"]),
}


@dataclass(frozen=True, eq=False)
class Backbones:
    """Normalised backbones within the fitted range: one value of each array per backbone."""

    period: Array
    hardening: Array
    capping_ductility: Array
    softening: Array
    residual: Array
    fracture_ductility: Array


@cache
def _coefficients(hysteresis: Hysteresis, quantity: str) -> tuple[list[tuple[str, str]], Array]:
    owner = "pinching" if quantity.startswith("residual") else hysteresis
    rows = [
        row
        for row in published_rows("spo2ida_coefficients")
        if (row["hysteresis"], row["quantity"]) == (owner, quantity)
    ]
    terms = [(row["backbone_term"], row["period_term"]) for row in rows]
    return terms, np.array([[float(row[r]) for row in rows] for r in ("r16", "r50", "r84")])


@dataclass(frozen=True, eq=False)
class _Arc:
    """A quadratic Bezier arc, by its three control points."""

    x: tuple[Array, Array, Array]
    y: tuple[Array, Array, Array]

    def _first_passage(self, x: Array) -> tuple[Array, Array]:
        """The parameter t at which the arc first reaches x, and half of dx/dt there."""
        x0, x1, x2 = self.x
        run = np.clip(x, x0, x2) - x0
        speed = np.sqrt(np.maximum((x1 - x0) ** 2 + (x0 - 2 * x1 + x2) * run, TINY**2))
        return np.minimum(run / (x1 - x0 + speed), 1.0), speed

    def height(self, x: Array) -> Array:
        y0, y1, y2 = self.y
        t, _ = self._first_passage(x)
        return y0 + t * (2 * (y1 - y0) + t * (y0 - 2 * y1 + y2))

    def slope(self, x: Array) -> Array:
        y0, y1, y2 = self.y
        t, speed = self._first_passage(x)
        return (y1 - y0 + t * (y0 - 2 * y1 + y2)) / speed


class Spo2ida:
    """The three fractile curves of each backbone."""

    def __init__(self, backbones: Backbones, hysteresis: Hysteresis = "pinching") -> None:
        ah, mu_c = backbones.hardening[:, None], backbones.capping_ductility[:, None]
        ac, rp = backbones.softening[:, None], backbones.residual[:, None]
        r_eq = rp / (1 + np.minimum(ah, 0.05) * (mu_c - 1))
        self._has_plateau = r_eq >= LEAST_RESIDUAL
        values = {
            "T": backbones.period[:, None],
            "ah": ah,
            "ac": ac,
            "r_eq": np.maximum(r_eq, LEAST_RESIDUAL),
        }
        terms = {name: np.ravel(term(values)) for name, term in _TERMS.items()}

        def regression(quantity: str) -> Array:
            names, coefficients = _coefficients(hysteresis, quantity)
            return (coefficients @ np.array([terms[a] * terms[b] for a, b in names]))[..., None]

        self._fracture = backbones.fracture_ductility[:, None]
        self._b0 = np.exp(regression("hardening_b0"))
        self._b1 = np.exp(regression("hardening_b1")) - 1
        self._x_c = np.log(mu_c)
        y_c = self._hardening(self._x_c)

        peak = 1 + ah * (mu_c - 1)
        mu_end = mu_c + peak / ac
        lag0 = (mu_end - 1 / ac) ** regression("softening_lag")
        lag = lag0 + ah * (mu_end * ac / (1 + ac) - lag0)
        gain = (ac * np.exp(regression("softening_capacity")) - 1) * lag
        y_cap = np.log(np.exp(y_c) + np.maximum(gain, 0))
        x_1 = self._x_c + (self._b0 + 2 * self._b1 * y_c) * (y_cap - y_c)
        self._softening = _Arc((self._x_c, x_1, np.log(mu_end)), (y_c, y_cap, y_cap))

        self._x_r = np.log(mu_c + (peak - rp) / ac)
        self._c1 = regression("residual_b1")
        self._residual = self._residual_arc(regression("residual_b0"), self._c1)

    def _hardening(self, x: Array) -> Array:
        """The root of x = b0 y + b1 y²."""
        return 2 * x / (self._b0 + np.sqrt(np.maximum(self._b0**2 + 4 * self._b1 * x, 0)))

    def _residual_arc(self, c0: Array, c1: Array) -> _Arc:
        """From the end of softening to the line x = c0 + c1 y."""
        x_r = self._x_r
        y_r, slope = self._softening.height(x_r), self._softening.slope(x_r)
        gap = c0 + c1 * y_r - x_r
        never_meets = gap * (1 - c1 * slope) <= 0
        slope = np.where(never_meets, 1 / (c1 + np.where(gap < 0, -0.05, 0.05)), slope)
        x_i = x_r + gap / (1 - c1 * slope)
        return _Arc((x_r, x_i, 2 * x_i), (y_r, (x_i - c0) / c1, (2 * x_i - c0) / c1))

    def strength_ratios(self, ductility: ArrayLike) -> Array:
        """Returns R as (3, backbones, points), for ductilities (points,) or (backbones, points)."""
        mu = np.minimum(np.asarray(ductility, dtype=float), self._fracture)
        x = np.log(np.maximum(mu, 1.0))
        # Each branch is flat outside its own span, so the curve is the sum of their rises.
        y = self._hardening(np.minimum(x, self._x_c))
        y += self._softening.height(np.minimum(x, self._x_r)) - self._softening.y[0]
        if self._has_plateau.any():
            arc = self._residual
            line = np.maximum(x - arc.x[2], 0) / self._c1
            y += np.where(self._has_plateau, arc.height(x) - arc.y[0] + line, 0.0)
        ratios = np.exp(y) * np.minimum(mu, 1.0)
        np.minimum(ratios[0], ratios[1], out=ratios[0])
        np.maximum(ratios[2], ratios[1], out=ratios[2])
        return ratios

    def collapse_ratios(self) -> Array:
        """Returns R on the flat-lines, as (3, backbones)."""
        return self.strength_ratios(self._fracture)[..., 0]
