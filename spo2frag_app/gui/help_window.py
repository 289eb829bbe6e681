"""The help that ships with the program."""

from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QDialog, QTextBrowser, QVBoxLayout, QWidget

from spo2frag_app.files.resources import RESOURCES
from spo2frag_app.gui.placement import resize_within_screen
from spo2frag_app.gui.widgets.labels import configured


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("SPO2FRAG help")
        self.browser = configured(QTextBrowser(), accessibleName="Help", openLinks=False)
        self.browser.setMarkdown((RESOURCES / "help.md").read_text(encoding="utf-8"))
        # Room below the end, so that the last topics can come to the top too.
        frame = self.browser.document().rootFrame()
        layout = frame.frameFormat()
        layout.setBottomMargin(480)
        frame.setFrameFormat(layout)
        QVBoxLayout(self).addWidget(self.browser)
        resize_within_screen(self, 640, 560)

    def show_topic(self, heading: str) -> None:
        self.show()
        self.raise_()
        block = self.browser.document().begin()
        while block.isValid() and not (
            block.blockFormat().headingLevel() and block.text() == heading
        ):
            block = block.next()
        # Coming from the end puts the heading at the top of the view.
        self.browser.moveCursor(QTextCursor.MoveOperation.End)
        self.browser.setTextCursor(
            QTextCursor(block if block.isValid() else self.browser.document().begin())
        )
