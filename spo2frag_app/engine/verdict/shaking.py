"""The elastic spectrum at any return period: from a code, or from the site's hazard."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.fragility.hazard import HazardTable
from spo2frag_app.engine.fragility.limit_states import STATE_YEARS
from spo2frag_app.engine.fragility.site import (
    PGA_PERIOD,
    site_curves,
    spectral_curves,
    uniform_hazard,
)
from spo2frag_app.engine.motions.code_spectra import (
    SPECTRUM_FIELDS,
    SPECTRUM_PARAMETERS,
    ElasticSpectrum,
    TabulatedSpectrum,
    elastic_spectrum,
    tabulated_spectrum,
)
from spo2frag_app.engine.notices import Notice, check, note
from spo2frag_app.engine.verdict.settings import (
    CODES,
    HAZARD_SLOPE,
    SPECTRUM_YEARS,
    NtcAction,
    VerdictSettings,
)

USUAL_YEARS, SLV_PROBABILITY = 475, 0.1
EC8_SLOPE = 3.0  # recalled from EN 1998-1
NTC_SLOPE = 1 / 0.41  # from the Sismabonus decree
SAME_YEARS = 1.01  # SLV's 474.6 years are the grid's 475
FEWEST_PERIODS = 3  # to show a plateau and a falling branch
RIGID_PERIOD = 0.02  # s; ours: a spectrum that starts by here starts at the ground's acceleration
NTC_VALUES = ("ag", "f0", "tc_star")
NTC_COLUMNS = {"return_period": STATE_YEARS} | {n: SPECTRUM_PARAMETERS[n] for n in NTC_VALUES}


@dataclass(frozen=True, eq=False)
class Shaking:
    description: str
    given: Callable[[float], ElasticSpectrum]  # at a return period within `years`
    years: tuple[float, float]
    slope: float
    periods: tuple[float, ...] = (0.0, np.inf)  # at which it is known, or its two ends
    notices: tuple[Notice, ...] = ()

    def at(self, years: float) -> ElasticSpectrum:
        """Returns the spectrum in g. Past the given years, the nearest one times Tr^(1/k)."""
        nearest = float(np.clip(years, *self.years))
        if self.is_given_at(years):
            return self.given(nearest)
        return self.given(nearest).scaled((years / nearest) ** (1 / self.slope))

    def is_given_at(self, years: float) -> bool:
        """Returns whether the spectrum at this return period needs no scaling."""
        return self.years[0] / SAME_YEARS <= years <= self.years[1] * SAME_YEARS

    def covers(self, period: float) -> bool:
        """Returns whether Sa at this period needs no extrapolation."""
        return self.periods[0] <= max(period, RIGID_PERIOD) <= self.periods[-1]


@lru_cache(maxsize=8)
def shaking_of(settings: VerdictSettings, tables: tuple[HazardTable, ...], ntc: bool) -> Shaking:
    """Returns the spectra that the settings ask for. `ntc` chooses the usual hazard slope."""
    slope = usual_slope(ntc)
    if settings.hazard_slope is not None:
        slope = HAZARD_SLOPE.check(settings.hazard_slope)
    if settings.shaking == "site":
        return _of_site(tables, slope)
    if settings.ntc_spectrum and settings.ntc_site:
        return _of_ntc_site(settings, slope)
    return _of_code(settings, slope)


def usual_slope(ntc: bool) -> float:
    """Returns the k of Sa ∝ Tr^(1/k), where the user gives none."""
    return NTC_SLOPE if ntc else EC8_SLOPE


def spectrum_years(settings: VerdictSettings) -> float:
    """Returns the return period that the code's spectrum is given for."""
    if settings.spectrum_years is not None:
        return SPECTRUM_YEARS.check(settings.spectrum_years)
    return settings.ntc_years(SLV_PROBABILITY) if settings.ntc_spectrum else USUAL_YEARS


def _of_code(settings: VerdictSettings, slope: float) -> Shaking:
    values, years = settings.spectrum, spectrum_years(settings)
    if values.code not in CODES:
        raise InputError("This spectrum has no return period. Choose a code's.", "--spectrum")
    spectrum = elastic_spectrum(values)
    shaking = Shaking(
        f"{spectrum.description}, at {years:.0f} years", lambda _: spectrum, (years, years), slope
    )
    if values.code == "file" and values.table:
        return replace(shaking, periods=tuple(values.table.periods))
    untouched = VerdictSettings().spectrum
    if all(getattr(values, f) == getattr(untouched, f) for f in SPECTRUM_FIELDS[values.code]):
        text = f"The spectrum has the program's starting values ({spectrum.description})."
        return replace(shaking, notices=(check(f"{text} Confirm that they are the site's."),))
    if settings.spectrum_years is None and not shaking.is_given_at(USUAL_YEARS):
        text = (
            f"ag, F0 and Tc* are taken as those of SLV, at {years:.0f} years and not {USUAL_YEARS}."
        )
        return replace(
            shaking, notices=(check(f"{text} Confirm it, or give their return period."),)
        )
    return shaking


def _of_ntc_site(settings: VerdictSettings, slope: float) -> Shaking:
    """Each of ag, F0 and Tc* is interpolated in log-log."""
    rows = np.array(sorted(_ntc_row(row, place) for place, row in enumerate(settings.ntc_site, 1)))
    years, columns = rows[:, 0], rows[:, 1:].T
    if (np.diff(years) <= 0).any() or (np.diff(columns[0]) <= 0).any():
        raise InputError(
            "In the site's table, each return period must stand once, and ag must rise with it.",
            "--ntc-site",
        )

    def given(at: float) -> ElasticSpectrum:
        values = [np.exp(np.interp(np.log(at), np.log(years), np.log(c))) for c in columns]
        ag, f0, tc_star = map(float, values)
        return elastic_spectrum(replace(settings.spectrum, ag=ag, f0=f0, tc_star=tc_star))

    ground = f"soil {settings.spectrum.ntc_soil}, {settings.spectrum.ntc_topography}"
    description = f"NTC 2018, {ground}, from the site's table of ag, F0 and Tc*"
    return Shaking(description, given, (years[0], years[-1]), slope)


def _ntc_row(row: NtcAction, place: int) -> tuple[float, ...]:
    if any(getattr(row, name) is None for name in NTC_COLUMNS):
        raise MissingInputError(f"Fill in row {place} of the site's table.", "--ntc-site")
    return tuple(
        replace(parameter, option="--ntc-site").check(
            getattr(row, name), f"{parameter.label} in row {place} of the site's table"
        )
        for name, parameter in NTC_COLUMNS.items()
    )


def has_spectra(tables: tuple[HazardTable, ...]) -> bool:
    """Returns whether the hazard has periods enough for a uniform hazard spectrum."""
    return len(spectral_curves(site_curves(tables))) >= FEWEST_PERIODS


def _of_site(tables: tuple[HazardTable, ...], slope: float) -> Shaking:
    """Between the hazard's periods the spectrum is straight in log-log, as for the rates."""
    if not has_spectra(tables):
        raise MissingInputError(
            f"A uniform hazard spectrum needs hazard curves at {FEWEST_PERIODS} periods or more. "
            "Open them under Risk, or give a code's spectrum.",
            "--hazard, or --spectrum",
        )
    curves = spectral_curves(site_curves(tables))
    periods = np.maximum([measure.period for measure in curves], PGA_PERIOD)
    drawn = np.union1d(periods, np.geomspace(periods[0], periods[-1], 200))
    # A hair inside the rates that every curve reaches, for rounding.
    shortest = 1.000001 / min(curve.rate[0] for curve in curves.values())
    longest = 0.999999 / max(curve.rate[-1] for curve in curves.values())
    if shortest > longest:
        raise InputError("The hazard curves share no return period.", "--hazard")
    description = "the site's uniform hazard spectra"

    def given(years: float) -> ElasticSpectrum:
        sa = np.interp(np.log(drawn), np.log(periods), np.log(uniform_hazard(curves, years)[1]))
        return tabulated_spectrum(TabulatedSpectrum(description, drawn, np.exp(sa)))

    corner = note(
        "A uniform hazard spectrum has no corner period. Ours is its largest Sa T, up to 1 s past "
        "the peak, over the peak Sa."
    )
    return Shaking(description, given, (shortest, longest), slope, tuple(periods), (corner,))
