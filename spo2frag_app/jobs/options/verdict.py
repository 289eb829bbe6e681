"""The options of the code verdict."""

import argparse
from dataclasses import replace
from typing import get_args

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.limit_sets import NTC
from spo2frag_app.engine.fragility.limit_states import LimitState
from spo2frag_app.engine.motions.code_spectra import SPECTRUM_FIELDS
from spo2frag_app.engine.performance.asce41 import SiteClass
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.verdict import settings
from spo2frag_app.engine.verdict.settings import NtcAction, VerdictSettings
from spo2frag_app.engine.verdict.shaking import NTC_VALUES, has_spectra, spectrum_years
from spo2frag_app.jobs.options.spectrum import (
    check_complete,
    spectrum_from,
    spectrum_options,
    spectrum_values_given,
)
from spo2frag_app.jobs.options.words import Setting, named, number, words


def _ntc_site(text: str) -> tuple[NtcAction, ...]:
    rows = []
    for word in words(text.replace(" ", ";")):
        years, values = named(word)
        if values.count("/") != 2:
            raise argparse.ArgumentTypeError(f"'{word}' is not YEARS=AG/F0/TC")
        rows.append(NtcAction(number(years), *map(number, values.split("/"))))
    return tuple(rows)


VERDICT_OPTIONS = [
    Setting(
        "--verdict",
        "verdict.procedure",
        "the static procedure; by default the one that goes with the code. The bilinear curves of "
        "ntc and asce41 are recalled. With no spectrum, the shaking is that of --hazard",
        choices=list(settings.PROCEDURES),
    ),
    *spectrum_options("verdict.spectrum", settings.CODES),
    Setting.of(settings.SPECTRUM_YEARS, "verdict.spectrum_years"),
    Setting.of(settings.HAZARD_SLOPE, "verdict.hazard_slope"),
    Setting(
        "--ntc-site",
        "verdict.ntc_site",
        "NTC 2018: ag, F0 and Tc* at several return periods, in place of one spectrum",
        _ntc_site,
        metavar="50=0.1/2.3/0.28,475=0.26/2.4/0.35",
    ),
    Setting.of(settings.NOMINAL_LIFE, "verdict.nominal_life"),
    Setting(
        "--use-class",
        "verdict.use_class",
        "NTC 2018; II by default",
        choices=list(settings.USE_FACTORS),
    ),
    Setting(
        "--site-class",
        "verdict.site_class",
        "for ASCE 41's C1; D by default",
        choices=get_args(SiteClass),
    ),
    Setting(
        "--behaviour", "verdict.behaviour", "ATC-40's type; B by default", choices=("A", "B", "C")
    ),
]


def with_verdict(start: Project, project: Project, arguments: argparse.Namespace) -> Project:
    """`project` is `start` with the other options. Nothing of the shaking is left to a default."""
    verdict, given = project.verdict, spectrum_values_given(arguments)
    if getattr(arguments, "set:verdict.ntc_site"):
        if given & set(NTC_VALUES):
            raise InputError(
                "Give the site's table, or one ag, F0 and Tc*, not both.", "--ntc-site"
            )
        given |= set(NTC_VALUES)
    elif given & set(NTC_VALUES):
        verdict = replace(verdict, ntc_site=())
    if given:
        verdict = _with_spectrum(start.verdict, verdict, given, arguments)
    elif verdict.shaking == "none" and _asks_for_site(start, project, arguments):
        verdict = replace(verdict, shaking="site")
    if not given and start.verdict.ntc_spectrum and not verdict.ntc_site:
        verdict = _at_same_years(start.verdict, verdict)
    _refuse_unread(verdict, project.limit_states, arguments)
    return replace(project, verdict=verdict)


def _at_same_years(before: VerdictSettings, verdict: VerdictSettings) -> VerdictSettings:
    """A saved spectrum keeps its return period when the use class or the life is changed."""
    if verdict.spectrum_years is None and spectrum_years(verdict) != spectrum_years(before):
        return replace(verdict, spectrum_years=spectrum_years(before))
    return verdict


def _refuse_unread(
    verdict: VerdictSettings, states: tuple[LimitState, ...], arguments: argparse.Namespace
) -> None:
    procedure, ntc = settings.procedure_of(verdict, states), settings.follows_ntc(verdict, states)
    lone = verdict.shaking == "code" and not (verdict.ntc_spectrum and verdict.ntc_site)
    readers = {
        "use_class": (ntc, "NTC 2018"),
        "nominal_life": (ntc, "NTC 2018"),
        "site_class": (procedure == "asce41", "--verdict asce41"),
        "behaviour": (procedure == "atc40", "--verdict atc40"),
        "spectrum_years": (lone, "a single spectrum"),
    }
    for name, (read, reader) in readers.items():
        if not read and getattr(arguments, f"set:verdict.{name}") is not None:
            raise InputError(f"--{name.replace('_', '-')} has no effect here. It is for {reader}.")


def _with_spectrum(
    before: VerdictSettings,
    verdict: VerdictSettings,
    given: set[str],
    arguments: argparse.Namespace,
) -> VerdictSettings:
    spectrum = verdict.spectrum
    if "code" not in given and "f0" in given:  # which may have come by --ntc-site
        spectrum = replace(spectrum, code=NTC)
    spectrum = spectrum_from(arguments, spectrum)
    if (before.shaking, before.spectrum.code) != ("code", spectrum.code):
        check_complete(SPECTRUM_FIELDS[spectrum.code], given)
    return replace(verdict, shaking="code", spectrum=spectrum)


def _asks_for_site(start: Project, project: Project, arguments: argparse.Namespace) -> bool:
    """By any option of the verdict, or by a code's set together with a hazard that can serve."""
    if project.verdict != start.verdict or arguments.limit_years:
        return True
    dated = any(settings.years_of(state, project.verdict) for state in project.limit_states)
    return (
        bool(arguments.limit_set or arguments.hazard) and dated and has_spectra(project.risk.tables)
    )
