import math

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QFileDialog

from spo2frag_app import LimitState
from spo2frag_app.gui.workbench import Workbench

ASK = Workbench.ask
ROWS = [(0, 0), (0.02, 400), (0.04, 800), (0.12, 900), (0.2, 600), (0.3, 300)]
ROOF = "Roof displacement (m),Base shear (kN)\n" + "".join(f"{d},{v}\n" for d, v in ROWS)
FLOORS = "Floor 1 (m),Floor 2 (m),Base shear (kN)\n" + "".join(
    f"{0.6 * d:g},{d},{v}\n" for d, v in ROWS
)


@pytest.fixture
def frame(user, tmp_path):
    (tmp_path / "frame.csv").write_text(ROOF)
    user.menu("Import pushover", tmp_path / "frame.csv")
    user.window.store.set({"building.masses": (100, 100), "building.heights": (3, 3)})
    user.wait()
    return user


def test_no_export_replaces_the_source_even_once_the_project_is_reopened(frame, tmp_path):
    frame.menu("Save as", tmp_path / "work")
    for _ in range(2):
        for name in ("frame.csv", "frame"):
            frame.menu("Results table", tmp_path / name)
            assert "overwritten" in frame.window.notice.text.text()
            assert (tmp_path / "frame.csv").read_text() == ROOF
        frame.window = frame.start()
        frame.menu("Open project", tmp_path / "work.spo2frag")
    frame.window.store.set({"name": "Saved again"})
    frame.menu("Save as", tmp_path / "work.spo2frag")
    assert "Saved again" in (tmp_path / "work.spo2frag").read_text()


def test_the_proposed_name_is_no_file_s(frame, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda _, __, name, *___: (name, ""))
    frame.menu("Results table")
    frame.menu("Results table")
    names = {path.name for path in tmp_path.glob("*.csv")}
    assert names == {"frame.csv", "frame-results.csv", "frame-results-2.csv"}


def test_enter_does_not_replace_a_file(frame, tmp_path, monkeypatch):
    monkeypatch.setattr(Workbench, "ask", ASK)
    (tmp_path / "other.csv").write_text("mine")
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().defaultButton().click())
    frame.menu("Results table", tmp_path / "other.csv")
    monkeypatch.setattr(Workbench, "ask", lambda *_: "Discard")
    assert (tmp_path / "other.csv").read_text() == "mine"


@pytest.mark.parametrize("question_between", [False, True])
def test_another_pushover_keeps_nothing_of_the_last_unremarked(frame, tmp_path, question_between):
    states = (LimitState("A", 0.007), LimitState("B", 0.1, "displacement"))
    frame.window.store.set(
        {
            "limit_states": states,
            "completion.add_floors": False,
            "building.gamma": 1.3,
            "building.t2": 0.2,
            "fit.truncation": 0.25,
            "acknowledged": ("Anything",),
        }
    )
    if question_between:
        (tmp_path / "words.csv").write_text("a,b\nc,d\n")
        frame.menu("Import pushover", tmp_path / "words.csv")
        assert frame.project.pushover is None
    (tmp_path / "floors.csv").write_text(FLOORS)
    frame.menu("Import pushover", tmp_path / "floors.csv")
    project, said = frame.project, frame.window.notice.text.text()
    assert (project.building.gamma, project.building.t2, project.fit.truncation) == (None,) * 3
    assert (project.acknowledged, project.drift.measure) == ((), "roof")
    assert math.isnan(project.limit_states[1].threshold)
    for words in ("T2, Γ", "stay roof drifts", "B (was 0.1 m)", "masses and heights"):
        assert words in said
    frame.menu("Undo")
    assert frame.project.limit_states == states
