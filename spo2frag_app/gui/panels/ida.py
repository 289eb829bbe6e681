"""The panel that chooses between SPO2IDA and the dynamic method."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine.ida.dynamic_model import DETERIORATION, DETERIORATION_PRESETS
from spo2frag_app.engine.methods import PREDICTORS
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.gui.panels.records import choose_record_files, choose_record_folder
from spo2frag_app.gui.panels.step import CURVES, RESULTS, StepPanel
from spo2frag_app.gui.widgets.labels import Text, button
from spo2frag_app.gui.widgets.rows import Rows, remove_button
from spo2frag_app.views import fragility, ida
from spo2frag_app.views.records import record_text

METHOD_TITLES = {name: method.title for name, method in PREDICTORS.items()}
HYSTERESES = {"pinching": "Pinching", "peak_oriented": "Peak-oriented"}
PLATEAUS = {"equal_energy": "Counted by its energy (ours)", "paper": "Counted whole (the paper)"}
MECHANICS = {"refined": "Refined", "basic": "Basic, as in release 1"}
LISTED_RECORDS = 100


class IdaPanel(StepPanel):
    step = "ida"
    views = (ida.normalised_figure, CURVES, ida.ida_figure, RESULTS)
    record_views = (ida.ida_figure, CURVES, ida.spectra_figure, fragility.method_table)

    def build(self) -> None:
        self.choice("method", "Method", METHOD_TITLES, "How the IDA curves are found.")
        with self.when_read("hysteresis"):
            self.choice("hysteresis", "Hysteresis", HYSTERESES, "SPO2FRAG uses pinching.")
            self.check(
                "fragility.damping_correction",
                "Correct for damping other than 5%",
                "Eq. 9 and 10 of the paper.",
            )
            self.choice(
                "plateau",
                "Residual plateau",
                PLATEAUS,
                "The paper's rule lets a long, low plateau multiply the collapse capacity.",
            )
            self.check(
                "second_opinion",
                "Get a second opinion from dynamic analysis",
                "It runs in the background, and the results say where the two differ by over 20%.",
            )
            self.note(
                "SPO2IDA is a regression for one oscillator at 5% damping. Dynamic analysis is "
                "usually closer, and needs no more input."
            )
        with self.when_read("dynamic.records"):
            self.choice(
                "dynamic.hysteresis",
                "Hysteresis",
                {None: "By the structural system", **HYSTERESES},
                "Pinching suits infills, older concrete and timber.",
            )
            self.check(
                "dynamic.p_delta",
                "The pushover includes P-Delta",
                "Then that part of the softening is kept out of the hysteresis.",
            )
            self.choice(
                "dynamic.deterioration",
                "Cyclic deterioration",
                self._presets,
                "Our presets for a whole building. ASCE 41 hinges already allow for cycling.",
            )
            with self.when(lambda: self.project.dynamic.deterioration is not None):
                self.number("dynamic.deterioration", DETERIORATION, "none")
            self.choice(
                "dynamic.mechanics",
                "Mechanics",
                MECHANICS,
                "Refined: modes for walls, higher modes that are limited by strength, and truer "
                "built-in motions.",
            )
            self.heading("Records")
            self.note(self._summary, faint=False)
            self.buttons(
                button("Add files…", lambda: choose_record_files(self.bench, self._add)),
                button("Add folder…", lambda: choose_record_folder(self.bench, self._add)),
            )
            with self.when(lambda: self.project.dynamic.records):
                self.action(
                    "Back to the built-in suite",
                    {"dynamic.records": (), "dynamic.record_notes": ()},
                )
                self.add(
                    Rows(
                        self.store,
                        lambda: self.project.dynamic.records[:LISTED_RECORDS],
                        self._row,
                        stretches=(1, 0),
                    )
                )

    def _presets(self) -> dict[float | None, str]:
        presets: dict[float | None, str] = {None: "None"}
        presets |= {gamma: name for name, gamma in DETERIORATION_PRESETS.items()}
        own = self.project.dynamic.deterioration
        return presets if own in presets else {**presets, own: "Your own"}

    def _summary(self) -> str:
        count = len(self.project.dynamic.records)
        if count:
            return f"{count} of your own, kept in the project."
        return "The built-in suite of 44 synthetic far-field motions."

    def _row(self, row: int) -> list[QWidget]:
        record = self.project.dynamic.records[row]
        return [
            Text(record_text(record)),
            remove_button(self.store, "dynamic.records", row, f"record {row + 1}"),
        ]

    def _add(self, records: tuple[Record, ...], notes: tuple[str, ...]) -> None:
        """A record that is already there would count twice, so it is not added again."""
        settings = self.project.dynamic
        if settings.records:
            notes = settings.record_notes + notes
        # Projects of release 1 do not say how a record was read.
        distinct = {replace(record, reading=""): record for record in settings.records + records}
        self.store.set(
            {
                "dynamic.records": tuple(distinct.values()),
                "dynamic.record_notes": tuple(dict.fromkeys(notes)),
            }
        )
