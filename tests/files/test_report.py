"""The report's content, and that the PDF and the .docx both hold it."""

import io
import re
from dataclasses import replace

import docx
import pypdf
import pytest
from PIL import Image

from spo2frag_app import InputError, LimitState, load_project, save_project
from spo2frag_app.engine import cases
from spo2frag_app.engine.fragility.limit_states import states_of_set
from spo2frag_app.engine.values import with_values_at
from spo2frag_app.files.exports import report_layout
from spo2frag_app.files.exports.report import report_bytes
from spo2frag_app.files.exports.report_docx import docx_bytes
from spo2frag_app.files.logo import read_logo
from spo2frag_app.jobs.examples import example_project
from spo2frag_app.jobs.findings import find
from spo2frag_app.jobs.report import report_of
from spo2frag_app.views.content import Section, Table
from spo2frag_app.views.report import (
    Chapter,
    Front,
    Heading,
    NumberedFigure,
    Reference,
    Remark,
    report,
)
from spo2frag_app.views.report_front import chance_text
from spo2frag_app.views.tabs import STUDY, TYPOLOGY, WORKFLOW
from spo2frag_app.views.workflow import PARTS
from tests.cli.test_cases import study  # noqa: F401
from tests.files.test_project_file import VERSION_1

TYPED = "<b>&amp; =1+1 $x^2$ {0} Σεισμός"
EC8_STATES = states_of_set("ec8-3")
BRIEF = {"report.left_out": tuple(PARTS)}


def made(project, changes=None, tab=WORKFLOW):
    return report_of(find(with_values_at(project, changes or {}), tab))


def page_one(made):
    end = next(i for i, b in enumerate(made.blocks) if isinstance(b, Heading) and b.new_page)
    return made.blocks[:end]


def of_kind(kind, blocks):
    return [block for block in blocks if isinstance(block, kind)]


def words(blocks):
    return " ".join(of_kind(str, blocks))


def headings(made):
    return [heading.text for heading in of_kind(Heading, made.blocks)]


def pages(pdf):
    return [" ".join(p.extract_text().split()) for p in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def test_page_one_gives_the_commands_numbers_one_figure_and_only_unsafe_notices(cli, tmp_path):
    saved, hazard = tmp_path / "a.spo2frag", ("--return-periods", "475=0.3,2475=0.6")
    printed = cli("run", "--example", "rc6", *hazard, "--save", saved)
    front, collapse = page_one(made(load_project(saved))), printed["limit_states"][-1]
    assert "a 6-storey building" in words(front)
    assert f"'Collapse' at {collapse['median_g']:.2g} g" in words(front)
    chance = 100 * (1 - (1 - collapse["annual_rate"]) ** 50)
    assert f"in 50 years is {chance:.2g}%" in words(front)
    assert len(of_kind(NumberedFigure, front)) == 1
    unsafe = [n["text"] for n in printed["notices"] if n["level"] == "unsafe"]
    assert 0 < len(unsafe) < len(printed["notices"])
    assert [notice.text for notice in of_kind(Remark, front)] == unsafe


def test_page_one_says_what_it_could_not_give():
    front = words(
        page_one(made(example_project("rc6"), {"limit_states": (LimitState("Far", 0.29),)}))
    )
    assert "was not computed" in front and "years" not in front


@pytest.mark.parametrize(
    ("probability", "text"),
    [(3.886e-15, "less than 0.01%"), (0.0349, "3.5%"), (0.5, "50%"), (0.9999, "more than 99%")],
)
def test_a_chance_has_sensible_digits(probability, text):
    assert chance_text(probability) == text


def test_the_report_covers_the_chosen_cases_whichever_is_open(study):  # noqa: F811
    project = load_project(study)
    whole = made(project, BRIEF)
    assert words(made(cases.opened(project, 1), BRIEF).blocks) == words(whole.blocks)
    assert "As built: 'Y' is the governing" in words(page_one(whole))
    fewer = made(project, {"cases.1.reported": False})
    assert "As built: 'X' is the governing" in words(page_one(fewer))
    assert "Y (As built)" in " ".join(headings(whole))
    assert "Y (As built)" not in words(fewer.blocks) + " ".join(headings(fewer))
    assert "leaves out 1 of 4 cases" in words(fewer.blocks)
    assert {"1  Cases", "2  X (As built)", "2.1  Results"} <= set(headings(fewer))
    with pytest.raises(InputError, match="No case is chosen"):
        made(project, {f"cases.{index}.reported": False for index in range(4)})


def test_page_one_gives_each_groups_verdict_and_names_the_other_cases_that_fail(study):  # noqa: F811
    def front(ag):
        shaking = {"verdict.shaking": "code", "verdict.spectrum.ag": ag}
        return words(page_one(made(load_project(study), {"limit_states": EC8_STATES, **shaking})))

    weak, strong = front(0.01), front(3)
    assert weak.count("The building meets") == strong.count("The building does not meet") == 2
    assert "is not met in 'X' and 'Y, Jacketed'" in strong and "not me" not in weak
    assert "ag = 0.01 g" in weak
    assert weak.count("No member is checked") == 1


def test_an_unfinished_case_is_named_on_page_one(study):  # noqa: F811
    project = cases.opened(cases.with_new(load_project(study), "Braced"), 0)
    texts = [notice.text for notice in of_kind(Remark, page_one(made(project)))]
    assert any(text.startswith("In 'Braced': It has no result") for text in texts)


def test_a_section_left_out_hides_none_of_its_checks():
    project = example_project("rc6")
    brief = made(replace(project, limit_states=type(project).limit_states), BRIEF)
    assert [text for text in headings(brief) if text[0].isdigit()] == ["1  Results"]
    assert any("generic defaults" in notice.text for notice in of_kind(Remark, brief.blocks))


@pytest.mark.parametrize(
    ("changes", "authors"),
    [
        ({}, ["Baltzopoulos", "De Luca", "Vamvatsikos"]),
        ({"fit.scheme": "elastoplastic"}, ["Baltzopoulos", "CEN", "Vamvatsikos"]),
        (
            {"verdict.shaking": "code", "verdict.procedure": "atc40", "limit_states": EC8_STATES},
            ["Applied Technology Council", "Baltzopoulos", "CEN", "CEN", "De Luca", "Vamvatsikos"],
        ),
    ],
)
def test_only_the_works_relied_on_are_cited(changes, authors):
    cited = of_kind(Reference, made(example_project("rc6"), changes).blocks)
    assert [re.split(r",| \(", work.text)[0] for work in cited] == authors


@pytest.mark.parametrize(("tab", "said"), [(STUDY, "correlation of"), (TYPOLOGY, "for slight")])
def test_another_tab_has_a_report_of_its_own(tab, said):
    own = made(load_project(VERSION_1), tab=tab)
    assert said in words(page_one(own))
    assert not any("Multilinear" in text for text in headings(own))


def test_an_unnamed_measure_is_not_explained_as_if_it_were_known(cli, tmp_path):
    (tmp_path / "a.csv").write_text("IM,Records,Collapses\n0.4,40,3\n0.8,40,18\n1.6,40,36\n")
    cli("fit", tmp_path / "a.csv", "--save", tmp_path / "a.spo2frag")
    own = made(load_project(tmp_path / "a.spo2frag"))
    assert "is not named" in words(page_one(own)) and "elastic" not in words(page_one(own))
    assert [work.text[:5] for work in of_kind(Reference, own.blocks)] == ["Baker"]


def test_a_crowded_page_one_still_holds_its_figure():
    project = example_project("rc6")
    figure = of_kind(NumberedFigure, made(project).blocks)[0].figure
    front = Front(("a",), ("b",), ("A warning. " * 25,) * 8, figure)
    assert "Figure 1." in pages(report_bytes(report("x", project, front, [])))[0]


def test_both_formats_hold_users_text_the_logo_the_paper_and_the_numbering(tmp_path):
    Image.new("CMYK", (3000, 600)).save(logo := tmp_path / "logo.jpg")
    changes = {
        "name": TYPED,
        "report.client": "地震\x07\tLtd",
        "report.paper": "Letter",
        "report.logo": read_logo(logo),
        "limit_states": (LimitState(TYPED, 0.01),),
    }
    save_project(with_values_at(example_project("rc6"), BRIEF | changes), tmp_path / "a.spo2frag")
    logo.unlink()
    both = made(load_project(tmp_path / "a.spo2frag"))

    pdf = report_bytes(both)
    first, second = pages(pdf)
    assert first.count(TYPED) == 3  # the title, the footer and the result
    assert "Figure 1." in first and "Table 1. Results" in second
    sheet = pypdf.PdfReader(io.BytesIO(pdf)).pages[0]
    assert (tuple(sheet.mediabox)[2:], len(sheet.images)) == ((612, 792), 2)

    word = docx.Document(io.BytesIO(docx_bytes(both)))
    styled = [(paragraph.style.name, paragraph.text) for paragraph in word.paragraphs]
    wanted = {
        ("Title", TYPED),
        ("Particulars", "Client\t地震\ufffd Ltd"),
        ("Heading 1", "1  Results"),
    }
    assert wanted <= set(styled)
    captions = [p for p in word.paragraphs if p.style.name == "Caption"]
    numbers = ["".join(p._p.xpath(".//w:t/text()")).partition(".")[0] for p in captions]
    assert numbers == ["Figure 1", "Table 1"]
    assert word.tables[0].cell(1, 0).text == TYPED
    assert (word.sections[0].page_width.inches, word.inline_shapes[0].width.pt) == (8.5, 150)


def test_no_page_ends_in_a_heading_or_a_caption():
    tables = [Table("T", ("a", "b"), ((1.0, 2.0),) * rows) for rows in range(1, 30)]
    sections = [Section("Heading", tables=(table,)) for table in tables]
    front = Front(("a",), ("b",), (), None)
    texts = pages(report_bytes(report("x", example_project("rc6"), front, [Chapter("", sections)])))
    assert len(texts) > 6
    assert [text for text in texts if text.endswith(("Heading", ". T"))] == []


def test_a_wide_table_goes_on_below_with_every_column():
    headers = ("Case", *(f"Occupancy{number}" for number in range(20)))
    grids = list(report_layout.grids(Table("T", headers, (("X", *[0.5] * 20),)), 480))
    assert len(grids) > 1 and all(sum(grid.widths) <= 480.01 for grid in grids)
    assert [header for grid in grids for header in grid.rows[0][1:]] == list(headers[1:])
    assert {grid.rows[1][0] for grid in grids} == {"X"}
