"""The rows that choose an elastic spectrum, for the panels that need one."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from spo2frag_app.engine.motions.code_spectra import (
    SPECTRUM_CHOICES,
    SPECTRUM_FIELDS,
    SPECTRUM_PARAMETERS,
    SpectrumSettings,
)
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.tables import published_rows
from spo2frag_app.engine.values import value_at, with_values_at
from spo2frag_app.files.study_inputs import read_spectrum
from spo2frag_app.gui.widgets.fields import Binding
from spo2frag_app.gui.widgets.labels import button
from spo2frag_app.gui.widgets.panel import Panel

CODES = {
    "atc40": "ATC-40",
    "rpa99": "RPA 99/2003",
    "ec8": "Eurocode 8",
    "ntc2018": "NTC 2018",
    "asce7": "ASCE 7",
    "hazus": "HAZUS",
    "file": "From a file",
}


def add_spectrum_rows(
    panel: Panel[Any],
    path: str,
    codes: Collection[str] = CODES,
    tabled: Callable[[], bool] = lambda: False,
) -> None:
    """While `tabled`, the panel takes the spectrum's numbers in a table of its own."""

    def settings() -> SpectrumSettings:
        return value_at(panel.project, path)

    def source() -> str:
        table = settings().table
        return table.source if table else "Two columns: period in s, and Sa at 5% damping."

    def with_coefficients(project: Project, pair: tuple[float, float]) -> Project:
        return with_values_at(project, {f"{path}.ca": pair[0], f"{path}.cv": pair[1]})

    offered = {code: CODES[code] for code in codes}
    panel.choice(f"{path}.code", "Spectrum", offered, "The elastic spectrum, at 5% damping.")
    for code, names in SPECTRUM_FIELDS.items():
        with panel.when(partial(lambda wanted: settings().code == wanted, code)):
            for name in names:
                if name in SPECTRUM_PARAMETERS:
                    with panel.when(lambda: not tabled()):
                        panel.number(f"{path}.{name}", SPECTRUM_PARAMETERS[name])
                elif name in SPECTRUM_CHOICES:
                    label, options = SPECTRUM_CHOICES[name]
                    panel.choice(
                        f"{path}.{name}",
                        label,
                        {option: option for option in options},
                        f"{label}, as {CODES[code]} names it.",
                    )
    with panel.when(lambda: settings().code == "atc40"):
        published: dict[tuple[float, float], str] = {}
        for row in published_rows("ubc97_atc40_ca_cv"):
            pair = (float(row["CA_g"]), float(row["CV_g_s"]))
            name = f"{row['soil']}, {row['shaking_intensity_g']} g"
            published[pair] = (
                f"{published[pair]} or {name}" if pair in published else f"Soil {name}"
            )
        panel.choice(
            Binding(lambda _: (settings().ca, settings().cv), with_coefficients),
            "From the table",
            published,
            "CA and CV for a soil profile and a shaking intensity.",
        )
    with panel.when(lambda: settings().code == "file"):
        panel.add(
            button(
                "Open spectrum…",
                lambda: panel.bench.open_table(
                    "Open a spectrum",
                    read_spectrum,
                    lambda table: panel.store.set({f"{path}.table": table}),
                ),
            )
        )
        panel.note(source)
