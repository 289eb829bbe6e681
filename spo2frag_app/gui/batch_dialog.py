"""Running a batch from the window."""

from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QPlainTextEdit

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.project import Project
from spo2frag_app.gui.background import Task
from spo2frag_app.gui.panels.ida import METHOD_TITLES
from spo2frag_app.gui.theme import Level
from spo2frag_app.gui.widgets.banner import Banner
from spo2frag_app.gui.widgets.fields import ComboBox
from spo2frag_app.gui.widgets.labels import Text, button, configured
from spo2frag_app.gui.widgets.pane import TABLE_KINDS
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.jobs.batch.runner import BatchJob, BatchReport, run_batch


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
        self._nrml = configured(
            QCheckBox("Also write one OpenQuake model (NRML), beside the results"),
            accessibleName="Also write NRML",
        )
        self.banner = Banner("Batch status")
        self.log = configured(
            QPlainTextEdit(),
            readOnly=True,
            accessibleName="Rows that failed",
            placeholderText="Rows that fail are listed here.",
        )
        form = QFormLayout(self)
        form.addRow(
            Text(
                "The table has a row for each building, with columns name, file, masses and "
                "heights, and any option of 'spo2frag run', such as t1, damping or limit. Part "
                "lists with spaces. Paths start from the table's folder.",
                faint=True,
            )
        )
        form.addRow(button("Table of buildings…", self._choose_table), self._table_name)
        form.addRow(button("Results file…", self._choose_out), self._out_name)
        form.addRow("Method", self._method)
        for widget in (self._nrml, self.banner, self.log):
            form.addRow(widget)
        self.resize(640, 400)
        bench.jobs_changed.connect(self._follow)
        self._ready("waiting", "Choose the table and the results file.")

    def _choose_table(self) -> None:
        self._table = self._bench.choose_file("Open a table of buildings") or self._table
        if self._table:
            self._bench.inputs.add(self._table)
        self._ready("waiting", "")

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
        job = BatchJob(table=self._table, out=self._out, nrml=nrml, method=self._method.current())
        self.log.clear()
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
        self.log.setPlainText("\n".join(report.warnings))
        self._ready("warning" if report.failures else "done", report.summary)

    def _fail(self, problem: InputError) -> None:
        self._ready("error", str(problem))
