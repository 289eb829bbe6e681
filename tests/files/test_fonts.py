"""Letters that the exports' own font lacks."""

import io

import pytest
from pypdf import PdfReader

from spo2frag_app import Project
from spo2frag_app.files.exports import fonts
from spo2frag_app.files.exports.figures import figure_bytes
from spo2frag_app.files.exports.report import report_bytes
from spo2frag_app.views.content import Section, Table
from spo2frag_app.views.figure import Axis, Figure
from spo2frag_app.views.report import Chapter, Front, report

NAME = "教学楼"
FIGURE = Figure("a", NAME, Axis("x"), Axis("y"), ())


@pytest.fixture
def only(monkeypatch):
    def only(*suffixes):
        """Leave the system one font with these letters, whose file ends so, or none."""
        paths = [path for path in fonts._font_files() if path.name.lower().endswith(suffixes)]
        paths = [path for path in paths if ord(NAME[2]) in fonts._letters_of(path)]
        if suffixes and not paths:
            pytest.skip("No such font is installed.")
        monkeypatch.setattr(fonts, "_font_files", lambda: paths[:1])
        fonts.font_of.cache_clear()

    yield only
    fonts.font_of.cache_clear()


def report_text():
    section = Section("S", (f"<b>{NAME}",), (Table("T", ("Name",), ((NAME,),)),))
    made = report(NAME, Project(), Front((), (), (), None), [Chapter("", [section])])
    return "".join(page.extract_text() for page in PdfReader(io.BytesIO(report_bytes(made))).pages)


@pytest.mark.parametrize(
    "files", [("microhei.ttc", "msyh.ttc"), ("fallbackfull.ttf",), ("cjk-regular.ttc",)]
)
def test_a_system_font_is_embedded(only, files):
    only(*files)
    text = report_text()
    assert text.count(NAME) == 5  # the title, the paragraph, the cell and two footers
    assert "<b>" in text
    assert "No font" not in text
    drawn = figure_bytes(FIGURE, "png", (6, 4), 50)
    assert fonts.figure_families(NAME)[0].encode() in figure_bytes(FIGURE, "svg", (6, 4))
    only()
    assert figure_bytes(FIGURE, "png", (6, 4), 50) != drawn


def test_letters_that_no_font_has_are_named(only):
    only()
    assert "No font here has U+5B66" in report_text()
    assert b"No font here has" in figure_bytes(FIGURE, "svg", (6, 4))
