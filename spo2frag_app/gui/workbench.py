"""What every panel may use."""

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QWidget

from spo2frag_app.gui.importer import Importer
from spo2frag_app.gui.services import Services


class Workbench(Services):
    def __init__(self, window: QWidget, settings: QSettings) -> None:
        super().__init__(window, settings)
        self.importer = Importer(self)
