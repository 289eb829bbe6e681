from PySide6.QtCore import Qt

from spo2frag_app.engine.notices import Notice
from spo2frag_app.gui.widgets.labels import Caption


def follow_first_link(user):
    messages = user.tab.toolbox.messages
    messages.setFocus()
    user.qtbot.keyClick(messages, Qt.Key.Key_Tab)
    user.qtbot.keyClick(messages, Qt.Key.Key_Return)
    user.wait()


def state_of(user, title):
    (item,) = user.tab.toolbox.steps.findItems(title, Qt.MatchFlag.MatchRecursive)
    return item.text(1)


def test_a_check_is_counted_until_it_is_acknowledged(example):
    example.click("Back to the defaults")
    (check,) = [n for n in example.tab.step_notices() if n.level == "check"]
    before = example.banner
    assert "to check" in before
    assert state_of(example, "Limit states") == "? 1 to check"
    follow_first_link(example)
    assert example.project.acknowledged == (check.text,)
    assert state_of(example, "Limit states") == "✓ done"
    assert example.banner != before
    follow_first_link(example)
    assert (example.project.acknowledged, example.banner) == ((), before)
    example.menu("Undo")
    assert example.project.acknowledged == (check.text,)


def test_a_mistake_in_units_stands_beside_the_results_at_every_step(example):
    example.window.store.set({"pushover.force_unit": "N"})
    for title in ("Pushover import", "Risk"):
        example.step(title)
        assert example.tab.unsafe.isVisible()
        assert "Unsafe: " in example.tab.unsafe.toPlainText()
        assert "materially wrong" in example.banner
    example.menu("Undo")
    assert not example.tab.unsafe.isVisible()


def test_every_tab_tells_the_levels_apart_in_words(example, monkeypatch):
    notices = [Notice(level, f"<{level}>", "limits") for level in ("note", "check", "unsafe")]
    for index in range(3):
        example.window.tabs.setCurrentIndex(index)
        example.wait()
        monkeypatch.setattr(example.tab, "notices", lambda: notices)
        example.tab.refresh()
        assert example.tab.unsafe.toPlainText() == "▲ Unsafe: <unsafe>"
        assert example.tab.toolbox.messages.toPlainText().splitlines() == [
            "▲ Unsafe: <unsafe>",
            "? Check: <check> Acknowledge",
            "Note: <note>",
        ]


def test_typed_model_uncertainty_can_hold_at_every_state(example):
    example.step("Extra variability")
    example.choose("Model uncertainty", "Typed")
    assert "Milder states get less" in example.tab.toolbox.messages.toPlainText()
    example.click("It holds at every state")
    assert example.project.variability.model_everywhere
    assert "Milder states get less" not in example.tab.toolbox.messages.toPlainText()


def test_bands_and_intervals_say_what_they_leave_out(example):
    for view in ("Results", "Fragility curves"):
        pane = example.show(view)
        (caption,) = pane.findChildren(Caption)  # where a title stands if the font lets it
        beneath = pane.remark.text() if pane.remark.isVisible() else ""
        assert "method" in beneath + caption.toolTip()
