from PySide6.QtCore import QUrl

from spo2frag_app.engine.ida.dynamic import run_ida
from spo2frag_app.gui import background


def test_the_second_opinion_comes_unasked_and_one_click_switches(user, monkeypatch):
    monkeypatch.setattr(background, "PAUSE_MS", 50)
    run_ida.cache_clear()
    user.click("Four-storey steel frame")
    computation = user.tab.computation
    user.window.store.set({"building.damping": 0.021})
    assert computation.state == "refining" and computation.value.fragility
    assert "second opinion" in user.banner

    user.qtbot.waitUntil(lambda: computation.state == "done", timeout=120_000)
    assert "differs from the dynamic method's" in user.tab.unsafe.toPlainText()
    user.tab.unsafe.anchorClicked.emit(QUrl("remedy#0"))
    assert user.project.method == "dynamic"
    assert computation.state == "done" and not user.tab.unsafe.isVisible()
