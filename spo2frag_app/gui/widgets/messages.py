"""Notices in words. Each level has its own sign, name and weight, besides its colour."""

import html
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

from PySide6.QtCore import QUrl
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTextBrowser

from spo2frag_app.engine.notices import Notice
from spo2frag_app.engine.project import Project
from spo2frag_app.gui.store import Store
from spo2frag_app.gui.theme import Level, faulty_field_colour, level_colour

Message: TypeAlias = tuple[Level, str]


def unsafe_among(notices: Sequence[Notice]) -> list[Notice]:
    return [notice for notice in notices if notice.level == "unsafe"]


def open_checks(notices: Sequence[Notice]) -> list[Notice]:
    return [notice for notice in notices if notice.level == "check" and not notice.acknowledged]


def counted(notices: Sequence[Notice]) -> Message | None:
    """What still wants attention, such as '1 unsafe, 2 to check'."""
    unsafe, checks = len(unsafe_among(notices)), len(open_checks(notices))
    if unsafe and checks:
        return "error", f"▲ {unsafe} unsafe, {checks} to check"
    if unsafe:
        return "error", f"▲ {unsafe} unsafe"
    if checks:
        return "warning", f"? {checks} to check"
    return None


def _toggled(project: Project, text: str) -> Project:
    if text in project.acknowledged:
        return replace(project, acknowledged=tuple(t for t in project.acknowledged if t != text))
    return replace(project, acknowledged=(*project.acknowledged, text))


def _paragraph(markup: str, level: Level | None = None, style: str = "") -> str:
    if level:
        style += f"color: {level_colour(level).name()};"
    return f'<p style="margin: 0 0 3px 0; {style}">{markup}</p>'


def _markup(notice: Notice, index: int) -> str:
    text, style = html.escape(notice.text), f'style="color: {level_colour("waiting").name()}"'
    if notice.remedy:
        text += f' <a href="remedy#{index}" {style}>{notice.remedy.label}</a>'
    if notice.level == "unsafe":
        tint = f"background-color: {faulty_field_colour().name()};"
        return _paragraph(f"<b>▲ Unsafe: {text}</b>", "error", tint)
    if notice.level == "note":
        return _paragraph(f"<i>Note:</i> {text}")
    link = f'<a href="#{index}" {style}>'
    if notice.acknowledged:
        return _paragraph(f"✓ Acknowledged: {text} {link}Reopen</a>")
    return _paragraph(f"<b>? Check:</b> {text} {link}Acknowledge</a>", "warning")


class Messages(QTextBrowser):
    """As tall as its text, up to `tallest`; hidden when it has none. The gravest come first."""

    def __init__(self, store: Store, name: str, tallest: int) -> None:
        super().__init__()
        self._store, self._tallest = store, tallest
        self._notices: list[Notice] = []
        self._said = ""
        self.setAccessibleName(name)
        self.setOpenLinks(False)
        self.anchorClicked.connect(self._follow)

    def say(self, notices: Sequence[Notice], problem: Message | None = None) -> None:
        order = ("unsafe", "check", "note")
        self._notices = sorted(notices, key=lambda n: (n.acknowledged, order.index(n.level)))
        said = _paragraph(html.escape(problem[1]), problem[0]) if problem else ""
        said += "".join(_markup(notice, index) for index, notice in enumerate(self._notices))
        if said != self._said:
            self._said = said
            self.setHtml(said)
            self._fit()
        self.setVisible(bool(said))

    def limit_to(self, tallest: int) -> None:
        if tallest != self._tallest:
            self._tallest = tallest
            self._fit()

    def _follow(self, link: QUrl) -> None:
        notice = self._notices[int(link.fragment())]
        if link.path() and notice.remedy:
            self._store.set({notice.remedy.path: notice.remedy.value})
        else:
            self._store.edit(lambda project: _toggled(project, notice.key))

    def _fit(self) -> None:
        sizing = self.document().clone(None)
        sizing.setTextWidth(self.width() - 24)  # room for the frame and a scroll bar
        self.setFixedHeight(min(int(sizing.size().height()) + 6, self._tallest))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
