"""Elastic spectra at 5% damping, from a code or a table, and their reduction for more damping."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.tables import published_row
from spo2frag_app.engine.units import ACCELERATION, SECONDS
from spo2frag_app.engine.values import Array, ArrayValue

SpectrumCode: TypeAlias = Literal["atc40", "rpa99", "ec8", "ntc2018", "asce7", "hazus", "file"]
HIGHEST_SA = 50.0  # g; a table that goes higher is in another unit


def _ordinate(label: str, meaning: str, name: str) -> Parameter:
    return Parameter(label, meaning, ACCELERATION, 0.001, 20, option=f"--{name}")


SPECTRUM_PARAMETERS = {
    "ca": _ordinate("CA", "ATC-40 acceleration coefficient: Sa at a period of zero.", "ca"),
    "cv": _ordinate("CV", "ATC-40 velocity coefficient: the falling branch at 1 s.", "cv"),
    "ag": _ordinate("ag", "Design ground acceleration on rock.", "ag"),
    "f0": Parameter("F0", "NTC 2018's peak amplification.", low=1, high=5, option="--f0"),
    "tc_star": Parameter(
        "Tc*", "NTC 2018's corner period on rock.", SECONDS, 0.05, 1, option="--tc-star"
    ),
    "sds": _ordinate("SDS", "Design Sa at short periods.", "sds"),
    "sd1": _ordinate("SD1", "Design Sa at 1 s.", "sd1"),
    "long_period": Parameter(
        "TL", "Long-period transition.", SECONDS, 1, 20, option="--long-period"
    ),
    "sa_short": _ordinate("Sa(0.3 s)", "Sa at 0.3 s, with the site's amplification.", "sa-short"),
    "sa_one_second": _ordinate(
        "Sa(1 s)", "Sa at 1 s, with the site's amplification.", "sa-one-second"
    ),
    "magnitude": Parameter(
        "Magnitude",
        "Moment magnitude. It sets HAZUS's long-period corner and duration of shaking.",
        low=4,
        high=9.5,
        option="--magnitude",
    ),
}
SPECTRUM_FIELDS: dict[SpectrumCode, tuple[str, ...]] = {
    "atc40": ("ca", "cv"),
    "rpa99": ("rpa_zone", "rpa_group", "rpa_site"),
    "ec8": ("ag", "ec8_type", "ec8_ground"),
    "ntc2018": ("ag", "f0", "tc_star", "ntc_soil", "ntc_topography"),
    "asce7": ("sds", "sd1", "long_period"),
    "hazus": ("sa_short", "sa_one_second", "magnitude"),
    "file": ("table",),
}


@dataclass(frozen=True, eq=False)
class TabulatedSpectrum(ArrayValue):
    source: str
    periods: Array
    sa: Array

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.periods.ndim != 1 or self.periods.shape != self.sa.shape or len(self.sa) < 3:
            raise InputError(f"The spectrum in {self.source} needs at least three points.")
        if not (self.periods[0] >= 0 and (np.diff(self.periods) > 0).all()):
            raise InputError(f"The periods in {self.source} must rise from zero or above.")
        if not ((self.sa > 0) & (self.sa < HIGHEST_SA)).all():
            raise InputError(
                f"Each Sa in {self.source} must be above 0 and below 50 g. Check its unit."
            )


@dataclass(frozen=True)
class SpectrumSettings:
    code: SpectrumCode = "atc40"
    ca: float = 0.24
    cv: float = 0.32
    rpa_zone: Literal["I", "IIa", "IIb", "III"] = "IIa"
    rpa_group: Literal["1A", "1B", "2", "3"] = "2"
    rpa_site: Literal["S1", "S2", "S3", "S4"] = "S3"
    ag: float = 0.25
    ec8_type: Literal["1", "2"] = "1"
    ec8_ground: Literal["A", "B", "C", "D", "E"] = "B"
    sds: float = 1.0
    sd1: float = 0.6
    long_period: float = 8.0
    sa_short: float = 0.75
    sa_one_second: float = 0.4
    magnitude: float = 7.0
    table: TabulatedSpectrum | None = None
    f0: float = 2.5
    tc_star: float = 0.3
    ntc_soil: Literal["A", "B", "C", "D", "E"] = "B"
    ntc_topography: Literal["T1", "T2", "T3", "T4"] = "T1"

    def checked(self, name: str) -> float:
        """Returns the named value, once it is known to be in range."""
        return SPECTRUM_PARAMETERS[name].check(getattr(self, name))


SPECTRUM_CHOICES: dict[str, tuple[str, tuple[str, ...]]] = {
    name: (label, get_args(SpectrumSettings.__annotations__[name]))
    for name, label in (
        ("rpa_zone", "Seismic zone"),
        ("rpa_group", "Use group"),
        ("rpa_site", "Site"),
        ("ec8_type", "Spectrum type"),
        ("ec8_ground", "Ground type"),
        ("ntc_soil", "Soil category"),
        ("ntc_topography", "Topography"),
    )
}


@dataclass(frozen=True, eq=False)
class ElasticSpectrum:
    description: str
    plateau: float
    corner: float  # TC, where the plateau ends
    rising: Callable[[Array], Array]  # up to the corner
    falling: Callable[[Array], Array]  # from the corner on, and continued above the plateau
    last_period: float = np.inf  # beyond it, a table is continued at constant displacement

    def sa(self, periods: ArrayLike) -> Array:
        """Returns Sa in g at periods in s."""
        t = np.maximum(periods, 1e-6)
        return np.where(t <= self.corner, self.rising(t), self.falling(t))

    def scaled(self, factor: float) -> "ElasticSpectrum":
        """Returns the spectrum with every Sa times the factor."""
        return replace(
            self,
            plateau=factor * self.plateau,
            rising=lambda t: factor * self.rising(t),
            falling=lambda t: factor * self.falling(t),
        )

    def reduced(self, periods: ArrayLike, sra: ArrayLike, srv: ArrayLike) -> Array:
        """Returns Sa in g: the lower of SRA x plateau and SRV x falling branch, under the ramp."""
        t = np.maximum(periods, 1e-6)
        lower = np.minimum(np.multiply(sra, self.plateau), np.multiply(srv, self.falling(t)))
        return np.minimum(lower, np.maximum(np.maximum(sra, srv), 1) * self.sa(t))


def _coded(
    description: str,
    zero: float,
    plateau: float,
    corners: tuple[float, float, float],
    powers: tuple[float, float] = (1, 2),
) -> ElasticSpectrum:
    """A ramp to TB, a plateau to TC, and a fall as a power of T that steepens at TD."""
    tb, tc, td = corners
    return ElasticSpectrum(
        description,
        plateau,
        tc,
        lambda t: np.interp(t, [0, tb], [zero, plateau]),
        lambda t: (
            plateau * (tc / t) ** powers[0] * np.minimum(td / t, 1) ** (powers[1] - powers[0])
        ),
    )


def elastic_spectrum(settings: SpectrumSettings) -> ElasticSpectrum:
    """Returns the chosen code's or file's spectrum: Sa in g against period in s, at 5% damping."""
    value = settings.checked
    if settings.code == "atc40":
        ca, cv = value("ca"), value("cv")
        ts = cv / (2.5 * ca)
        return _coded(f"ATC-40, CA = {ca:g}, CV = {cv:g}", ca, 2.5 * ca, (0.2 * ts, ts, np.inf))
    if settings.code == "rpa99":
        zones = published_row("rpa99_zone_coefficient", use_group=settings.rpa_group)
        site = published_row("rpa99_site_periods", site=settings.rpa_site)
        zero = 1.25 * float(zones[f"A_zone_{settings.rpa_zone}_g"])
        name = (
            f"RPA 99/2003, zone {settings.rpa_zone}, group {settings.rpa_group}, site "
            f"{settings.rpa_site}"
        )
        return _coded(
            name, zero, 2.5 * zero, (float(site["T1_s"]), float(site["T2_s"]), 3), (2 / 3, 5 / 3)
        )
    if settings.code == "ec8":
        row = published_row(
            "ec8_spectrum", spectrum_type=settings.ec8_type, ground=settings.ec8_ground
        )
        zero = value("ag") * float(row["S"])
        name = f"EC8 type {settings.ec8_type}, ground {settings.ec8_ground}, ag = {settings.ag:g} g"
        return _coded(
            name, zero, 2.5 * zero, (float(row["TB_s"]), float(row["TC_s"]), float(row["TD_s"]))
        )
    if settings.code == "ntc2018":
        return _ntc(settings)
    if settings.code == "asce7":
        sds, ts = value("sds"), value("sd1") / value("sds")
        name = f"ASCE 7, SDS = {sds:g} g, SD1 = {settings.sd1:g} g"
        return _coded(name, 0.4 * sds, sds, (0.2 * ts, ts, max(value("long_period"), ts)))
    if settings.code == "hazus":
        short, one, magnitude = value("sa_short"), value("sa_one_second"), value("magnitude")
        tvd = 10 ** ((magnitude - 5) / 2)
        return ElasticSpectrum(
            f"HAZUS, Sa(0.3 s) = {short:g} g, Sa(1 s) = {one:g} g, M {magnitude:g}",
            short,
            min(one / short, (one * tvd / short) ** 0.5),
            lambda t: np.full_like(t, short),
            lambda t: one / t * np.minimum(tvd / t, 1),
        )
    if settings.table is None:
        raise MissingInputError("Choose a file of period against Sa.", "--spectrum-file")
    return tabulated_spectrum(settings.table)


def _ntc(settings: SpectrumSettings) -> ElasticSpectrum:
    """S = Ss St, TC = Cc Tc*, TB = TC/3 and TD = 4 ag + 1.6."""
    ag, f0, tc_star = map(settings.checked, ("ag", "f0", "tc_star"))
    row = published_row("ntc2018_soil", soil=settings.ntc_soil)
    soil = {name: float(text) for name, text in row.items() if name != "soil"}
    ss = np.clip(soil["ss_intercept"] - soil["ss_slope"] * f0 * ag, soil["ss_min"], soil["ss_max"])
    st = float(published_row("ntc2018_topography", category=settings.ntc_topography)["st"])
    tc = soil["cc_factor"] * tc_star ** soil["cc_exponent"] * tc_star
    name = (
        f"NTC 2018, ag = {ag:.3g} g, F0 = {f0:.4g}, Tc* = {tc_star:.3g} s, soil "
        f"{settings.ntc_soil}, {settings.ntc_topography}"
    )
    zero = float(ag * ss * st)
    return _coded(name, zero, f0 * zero, (tc / 3, tc, 4 * ag + 1.6))


def tabulated_spectrum(table: TabulatedSpectrum) -> ElasticSpectrum:
    """Returns the table as a spectrum in g, linear between its points.

    Ours: the corner is the largest Sa T, up to 1 s past the peak, over the peak Sa.
    """
    periods, sa = table.periods, table.sa
    near = periods <= periods[sa.argmax()] + 1
    corner = float(max((sa * periods)[near].max() / sa.max(), periods[sa.argmax()], 1e-3))

    def ordinate(t: Array) -> Array:
        return np.interp(t, periods, sa) * np.minimum(periods[-1] / t, 1) ** 2

    def falling(t: Array) -> Array:
        return np.where(t < corner, sa.max() * corner / t, ordinate(t))

    return ElasticSpectrum(
        table.source, float(sa.max()), corner, ordinate, falling, float(periods[-1])
    )
