"""The options that give an elastic spectrum."""

import argparse
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.motions.code_spectra import (
    SPECTRUM_CHOICES,
    SPECTRUM_FIELDS,
    SPECTRUM_PARAMETERS,
    SpectrumCode,
    SpectrumSettings,
)
from spo2frag_app.files.study_inputs import read_spectrum
from spo2frag_app.jobs.options.words import Setting, option


def _flag(name: str) -> str:
    return "--spectrum-file" if name == "table" else f"--{name.replace('_', '-')}"


def spectrum_options(
    path: str, codes: Collection[SpectrumCode] = tuple(SPECTRUM_FIELDS)
) -> list[Setting]:
    options = [
        Setting(
            "--spectrum",
            f"{path}.code",
            "by default, the code whose values are given",
            choices=list(codes),
        )
    ]
    for name in dict.fromkeys(name for code in codes for name in SPECTRUM_FIELDS[code]):
        if name in SPECTRUM_PARAMETERS:
            options.append(Setting.of(SPECTRUM_PARAMETERS[name], f"{path}.{name}"))
        elif name in SPECTRUM_CHOICES:
            label, choices = SPECTRUM_CHOICES[name]
            options.append(Setting(_flag(name), f"{path}.{name}", label.lower(), choices=choices))
    return [*options, option("--spectrum-file", "period against Sa", Path)]


def spectrum_values_given(arguments: argparse.Namespace) -> set[str]:
    given = {
        key.rpartition(".")[2]
        for key, value in vars(arguments).items()
        if "spectrum." in key and value is not None
    }
    return given | {"table"} if arguments.spectrum_file else given


def spectrum_from(
    arguments: argparse.Namespace, spectrum: SpectrumSettings, of_any: Iterable[str] = ()
) -> SpectrumSettings:
    """`spectrum` has the options' values already. This adds the file, and the code they are of.

    The values named in `of_any` go with any code.
    """
    if arguments.spectrum_file:
        table = read_spectrum(arguments.spectrum_file, arguments.decimal)
        spectrum = replace(spectrum, table=table)
    given = spectrum_values_given(arguments)
    values = given - {"code", *of_any}
    codes = [code for code, names in SPECTRUM_FIELDS.items() if values <= set(names)]
    if spectrum.code in codes:
        return spectrum
    if "code" in given or not codes:
        raise InputError(
            "The options belong to different spectra. Give those of one.", "--spectrum"
        )
    return replace(spectrum, code=codes[0])


def check_complete(needed: Iterable[str], given: set[str], or_else: str = "") -> None:
    if missing := [_flag(name) for name in dict.fromkeys(needed) if name not in given]:
        raise InputError(f"The demand is not complete. Give {' and '.join(missing)}{or_else}.")
