"""The panel that chooses between SPO2IDA and the dynamic method."""

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.gui.panels.records import choose_record_files, choose_record_folder
from spo2frag_app.gui.panels.step import CURVES, RESULTS, StepPanel
from spo2frag_app.gui.widgets.labels import Text, button
from spo2frag_app.gui.widgets.rows import Rows, remove_button
from spo2frag_app.views import fragility, ida

METHOD_TITLES = {name: method.title for name, method in METHODS.items()}
HYSTERESES = {"pinching": "Pinching", "peak_oriented": "Peak-oriented"}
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
            self.note(
                "SPO2IDA is a regression for one oscillator at 5% damping. It can be 30 to 45% "
                "off for low damping, higher modes or a soft storey. Dynamic analysis needs no "
                "more input."
            )
        with self.when_read("dynamic.records"):
            self.choice(
                "dynamic.hysteresis",
                "Hysteresis",
                HYSTERESES,
                "Pinching suits older concrete and timber.",
            )
            self.check(
                "dynamic.p_delta",
                "The pushover includes P-Delta",
                "Then that part of the softening is kept out of the hysteresis.",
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

    def _summary(self) -> str:
        count = len(self.project.dynamic.records)
        if count:
            return f"{count} of your own, kept in the project."
        return "The built-in suite of 44 synthetic far-field motions."

    def _row(self, row: int) -> list[QWidget]:
        record = self.project.dynamic.records[row]
        return [
            Text(f"{record.name}  ({record.pga:.2f} g)"),
            remove_button(self.store, "dynamic.records", row, f"record {row + 1}"),
        ]

    def _add(self, records: tuple[Record, ...], notes: tuple[str, ...]) -> None:
        """A record that is already there would count twice, so it is not added again."""
        settings = self.project.dynamic
        if settings.records:
            notes = settings.record_notes + notes
        self.store.set(
            {
                "dynamic.records": tuple(dict.fromkeys(settings.records + records)),
                "dynamic.record_notes": tuple(dict.fromkeys(notes)),
            }
        )
