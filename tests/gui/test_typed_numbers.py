import math

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication, QLabel


@pytest.fixture
def storeys(example):
    usual = QLocale()
    example.step("Dynamic properties")
    yield example
    QLocale.setDefault(usual)


def test_a_typed_number_is_shown_as_understood_or_flagged(storeys):
    for locale, text, value, shown in [
        ("en_US", "1,050", None, "1,050"),
        ("en_US", "1.050", 1.05, "1.05"),
        ("en_US", "1 050", 1050, "1050"),
        ("en_US", "1'050", 1050, "1050"),
        ("en_US", "1,050.5", 1050.5, "1050.5"),
        ("en_US", "0,350", 0.35, "0.35"),
        ("de_DE", "1.050", None, "1.050"),
        ("de_DE", "1.050,5", 1050.5, "1050.5"),
        ("de_DE", "120,125", 120.125, "120.1250"),
    ]:
        QLocale.setDefault(QLocale(locale))
        storeys.type("Mass of storey 1", text)
        mass = storeys.project.building.masses[0]
        assert storeys.find("Mass of storey 1").text() == shown
        if value is None:
            assert math.isnan(mass)
            assert storeys.tab.computation.value.fragility is None
            assert any("could be 1050 or 1.05" in t.text() for t in storeys.visible(QLabel))
        else:
            assert mass == value, text


def test_a_pasted_block_is_read_by_its_own_marks_and_then_the_locale(storeys):
    for locale, cells, value in [
        ("de_DE", "1,050\t3.5\n980\t3", 1050),
        ("en_US", "1,050\t3,5\n980\t3", 1.05),
        ("en_US", "1.050\t3,5\n980\t3", 1050),
        ("en_US", "1,050\n980", 1050),
        ("de_DE", "1.050\n980", 1050),
        ("C", "1,050\n980", math.nan),
        ("en_US", "1,050\t3,5\n980\t3.2", math.nan),
    ]:
        QLocale.setDefault(QLocale(locale))
        QApplication.clipboard().setText(cells)
        field = storeys.find("Mass of storey 1")
        storeys.qtbot.keyClick(field, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
        assert storeys.project.building.masses[:2] == pytest.approx((value, 980), nan_ok=True)
        assert field.text() == ("1,050" if math.isnan(value) else str(value))
