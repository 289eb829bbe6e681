"""Running a batch from the window."""

from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFormLayout,
    QHBoxLayout,
    QPlainTextEdit,
    QVBoxLayout,
)

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.project import Project
from spo2frag_app.gui.background import Task
from spo2frag_app.gui.panels.ida import METHOD_TITLES
from spo2frag_app.gui.placement import resize_within_screen
from spo2frag_app.gui.theme import Level
from spo2frag_app.gui.widgets.banner import Banner
from spo2frag_app.gui.widgets.fields import ComboBox
from spo2frag_app.gui.widgets.labels import Text, button, configured
from spo2frag_app.gui.widgets.pane import TABLE_KINDS
from spo2frag_app.gui.widgets.table import TableView
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.jobs.batch.runner import BatchJob, BatchReport, run_batch
from spo2frag_app.jobs.batch.template import batch_template
from spo2frag_app.jobs.exports import export_item
from spo2frag_app.views.content import Table

INTRODUCTION = (
    "The table has a row for each building: its name, pushover file, masses and heights. Headers "
    "state the units, as in heights (ft) or damping (%). Part lists with spaces. A file's path "
    "starts from the table's folder."
)
NO_RESULTS = Table("Batch results", (), ())


class BatchDialog(QDialog):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench.window)
        self.setWindowTitle("Batch of buildings")
        self._bench = bench
        self._table: Path | None = None
        self._out: Path | None = None
        self._task: Task | None = None
        self._table_name, self._out_name = Text(), Text()
        self._method = ComboBox("Method", "For rows that name none.")
        self._method.offer(METHOD_TITLES, Project.method)
        self._second = configured(
            QCheckBox("Check SPO2IDA by dynamic analysis, as the window does. This takes longer"),
            accessibleName="Get a second opinion",
            checked=True,
        )
        self._nrml = configured(
            QCheckBox("Also write one OpenQuake model (NRML), beside the results"),
            accessibleName="Also write NRML",
        )
        self.banner = Banner("Batch status")
        self.results = configured(TableView(), frameShape=TableView.Shape.StyledPanel)
        self.log = configured(
            QPlainTextEdit(),
            readOnly=True,
            tabChangesFocus=True,
            accessibleName="Failures and notices",
            placeholderText="Rows that fail, and what to check in the others, are listed here.",
        )
        self._lay_out()
        bench.jobs_changed.connect(self._follow)
        self._clear()
        self._ready("waiting", "Choose the table and the results file.")

    def _lay_out(self) -> None:
        form = QFormLayout()
        form.addRow(button("Table of buildings…", self._choose_table), self._table_name)
        form.addRow(button("Results file…", self._choose_out), self._out_name)
        form.addRow("Method", self._method)
        form.addRow(self._second)
        form.addRow(self._nrml)
        buttons = QHBoxLayout()
        tip = "A table to fill in, in the window's units."
        buttons.addWidget(button("Save a template…", self._save_template, tip))
        buttons.addStretch()
        buttons.addWidget(button("Close", self.close, "A batch that is running goes on."))
        layout = QVBoxLayout(self)
        layout.addWidget(Text(INTRODUCTION, faint=True))
        layout.addLayout(form)
        layout.addWidget(self.banner)
        layout.addWidget(self.results, 3)
        layout.addWidget(self.log, 1)
        layout.addLayout(buttons)
        resize_within_screen(self, 820, 600)

    def _save_template(self) -> None:
        if not (path := self._bench.choose_target("Save a template", "buildings", TABLE_KINDS)):
            return
        system = self._bench.store.project.units

        def saved(_: None) -> None:
            self._use_table(path, f"Put your buildings in {path.name}, save it, and run.")

        self._bench.run(
            f"Writing {path.name}",
            lambda _: export_item(batch_template(system), path),
            saved,
            self._fail,
        )

    def _choose_table(self) -> None:
        if path := self._bench.choose_file("Open a table of buildings"):
            self._use_table(path, "")

    def _use_table(self, path: Path, advice: str) -> None:
        self._table = path
        self._bench.inputs.add(path)
        self._clear()
        self._ready("waiting", advice)

    def _clear(self) -> None:
        self.results.show_table(NO_RESULTS)
        self.log.clear()

    def _choose_out(self) -> None:
        self._out = (
            self._bench.choose_target("Write the results to", "batch-results", TABLE_KINDS)
            or self._out
        )
        self._ready("waiting", "")

    def _ready(self, level: Level, text: str) -> None:
        self._table_name.setText(str(self._table or ""))
        self._out_name.setText(str(self._out or ""))
        if self._task not in self._bench.jobs:
            self._task = None
            self.banner.say(level, text, "Run", self._run if self._table and self._out else None)

    def _run(self) -> None:
        assert self._table and self._out
        nrml = self._out.with_suffix(".xml") if self._nrml.isChecked() else None
        if nrml and not self._bench.may_write(nrml):
            return
        job = BatchJob(
            table=self._table,
            out=self._out,
            nrml=nrml,
            method=self._method.current(),
            second_opinion=self._second.isChecked(),
        )
        self._clear()
        self.banner.say("waiting", "Running.", "Cancel", lambda: self._bench.cancel(self._task))
        task = self._bench.run(
            "Running the batch", lambda progress: run_batch(job, progress), self._finish, self._fail
        )
        self._task = task if task in self._bench.jobs else None

    def _follow(self) -> None:
        if self._task in self._bench.jobs and self._task:
            self.banner.show_progress(self._task.share)
        elif self._task:
            self._ready("warning", "Stopped. The finished rows are kept: run again to resume.")

    def _finish(self, report: BatchReport) -> None:
        self.results.show_table(report.overview)
        self.log.setPlainText("\n".join((*report.warnings, *report.remarks)))
        self._ready("warning" if report.notices else "done", report.summary)

    def _fail(self, problem: InputError) -> None:
        self._ready("error", str(problem))
