import docx
from PIL import Image
from PySide6.QtWidgets import QApplication

from spo2frag_app.views.workflow import PARTS


def test_the_set_up_edits_the_project_and_writes_the_report(example, tmp_path):
    Image.new("RGB", (40, 20)).save(tmp_path / "logo.png")
    example.step("Cases")
    example.click("Copy the open case")
    example.menu("Report set-up")
    example.type("Client", "<b>Acme")
    example.click("Choose logo…", __file__)
    assert example.project.report.logo is None
    example.click("Choose logo…", tmp_path / "logo.png")
    example.click("Copy of Case 1")
    for part in PARTS.values():
        example.click(part.title)
    example.click("Write Word file…", tmp_path / "a")
    word = docx.Document(tmp_path / "a.docx")
    text = " ".join(paragraph.text for paragraph in word.paragraphs)
    assert "Client\t<b>Acme" in text and "leaves out 1 of 2 cases" in text
    assert len(word.inline_shapes) == 2
    example.menu("Undo")
    assert len(example.project.report.left_out) == len(PARTS) - 1


def test_a_figure_is_copied_and_saved_at_the_chosen_size_with_its_title(example, tmp_path):
    example.tab.panes[1].export()
    example.type("Width", "5")
    assert not example.find("Copy").isEnabled()
    example.type("Width", "127")
    example.type("Figure title", "Mine")
    example.click("Copy")
    assert QApplication.clipboard().image().width() == 1000
    example.click("Save…", tmp_path / "a.svg")
    assert ">Mine<" in (tmp_path / "a.svg").read_text()
