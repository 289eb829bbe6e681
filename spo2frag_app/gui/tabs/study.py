"""The second tab: IM* studies."""

from pathlib import Path
from typing import ClassVar

from spo2frag_app.engine.imstar.study import Study
from spo2frag_app.gui.panels.study import DemandsPanel, MotionsPanel
from spo2frag_app.gui.panels.study_structure import StructurePanel, read_samples_into
from spo2frag_app.gui.tabs.tab import Tab
from spo2frag_app.views.tabs import STUDY


class StudyTab(Tab[Study]):
    about = STUDY
    groups: ClassVar = {"IM* study": (StructurePanel, MotionsPanel, DemandsPanel)}

    def take_files(self, paths: list[Path]) -> None:
        read_samples_into(self.bench, paths[0])
