"""Opening, saving and recovering projects, so that no work is dropped unasked."""

import datetime
import json
from dataclasses import replace
from pathlib import Path

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.project import Project
from spo2frag_app.files.project_file import SUFFIX, load_project, save_project
from spo2frag_app.gui.autosave import Autosave
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.jobs.examples import example_project

RECENT_FILES = 8


class Documents:
    def __init__(self, bench: Workbench, data_folder: Path) -> None:
        self.bench, self.store = bench, bench.store
        self.autosave = Autosave(bench, data_folder / "recovery")

    @property
    def recent(self) -> list[Path]:
        return [Path(name) for name in json.loads(str(self.bench.settings.value("recent", "[]")))]

    def _note_recent(self, path: Path) -> None:
        names = dict.fromkeys(map(str, [path.resolve(), *self.recent]))
        self.bench.settings.setValue("recent", json.dumps(list(names)[:RECENT_FILES]))

    def may_drop(self) -> bool:
        """Whether the open project may go, having asked about unsaved work."""
        self.store.settled()
        if not self.store.modified:
            return True
        answer = self.bench.ask("This project has unsaved changes.", "Save", "Discard")
        return answer == "Discard" or (answer == "Save" and self.save())

    def _show(self, project: Project, path: Path | None = None, unsaved: bool = False) -> None:
        self.bench.cancel(*self.bench.jobs)  # what they read was meant for the last project
        self.bench.noticed.emit("", "")
        if project.second_opinion is None:
            project = replace(project, second_opinion=True)
        self.store.open(project, path, unsaved)

    def _start(self, project: Project) -> None:
        if self.may_drop():
            # A file's own units belong to its project, and are not carried to the next.
            self._show(
                replace(project, units="US" if self.bench.settings.value("units") == "US" else "SI")
            )

    def new(self) -> None:
        self._start(Project())

    def open_example(self, name: str) -> None:
        self._start(example_project(name))

    def browse(self) -> None:
        if path := self.bench.choose_file("Open a project", f"Projects (*{SUFFIX});;All files (*)"):
            self.open(path)

    def open(self, path: Path) -> None:
        try:
            load_project(path)  # before the question, which a bad file would make pointless
            if self.may_drop():
                self._show(load_project(path), path)  # the answer may have saved over it
                self._note_recent(path)
        except InputError as problem:
            self.bench.complain(problem)

    def save(self) -> bool:
        return self._write(self.store.path) if self.store.path else self.save_as()

    def save_as(self) -> bool:
        path = self.bench.choose_target(
            "Save the project", self.suggested_name, {SUFFIX: "SPO2FRAG project"}
        )
        return path is not None and self._write(path)

    @property
    def suggested_name(self) -> str:
        project = self.store.project
        if self.store.path:
            return self.store.path.stem
        if project.name:
            return project.name
        return project.source.partition(".")[0] or "Untitled"

    def _write(self, path: Path) -> bool:
        try:
            save_project(self.store.settled(), path)
        except InputError as problem:
            self.bench.complain(problem)
            return False
        self.store.mark_saved(path)
        self._note_recent(path)
        self.bench.reported.emit(f"Saved {path}")
        return True

    def offer_recovery(self) -> None:
        """Cancel keeps the copy for the next start."""
        for copy in self.autosave.orphans():
            when = datetime.datetime.fromtimestamp(copy.stat().st_mtime)
            answer = self.bench.ask(
                f"SPO2FRAG stopped with unsaved work, last changed on {when:%Y-%m-%d at %H:%M}.",
                "Recover",
                "Discard",
            )
            if answer is None:
                return
            if answer == "Discard":
                copy.unlink()
                continue
            try:
                self._show(load_project(copy), unsaved=True)
            except InputError as problem:
                self.bench.complain(problem)
                return
            self.autosave.write()
            if self.autosave.copy.exists():
                copy.unlink()
            return
