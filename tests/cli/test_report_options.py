"""The report's and figures' options, and what each export says of the cases."""

import csv
import re
from xml.etree import ElementTree

import docx
import openpyxl
import pytest
from PIL import Image

from spo2frag_app import load_project, save_project
from spo2frag_app.engine import cases
from spo2frag_app.views.workflow import PARTS
from tests.cli.test_cases import study  # noqa: F401

EXAMPLE = ("run", "--example", "rc6")


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_the_set_up_is_kept_and_used_again(cli, study, tmp_path):  # noqa: F811
    Image.new("RGB", (40, 20)).save(tmp_path / "logo.png")
    chosen = ("--report-case", "x", "--omit-sections", ",".join(PARTS), "--paper", "letter")
    cli("run", study, "--client", "Acme", "--logo", tmp_path / "logo.png", *chosen, "--save", study)
    cli("run", study, "--export", tmp_path / "a.docx")
    word = docx.Document(tmp_path / "a.docx")
    text = " ".join(paragraph.text for paragraph in word.paragraphs)
    assert "Client\tAcme" in text and "The case is 'X'" in text and "Jacketed" not in text
    assert (len(word.inline_shapes), word.sections[0].page_height.inches) == (2, 11)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--logo", __file__), "cannot be read as a picture"),
        (("--omit-sections", "rsik"), "'rsik' is none of"),
        (("--report-case", "Z"), "There is no case 'Z'"),
        (("--figure-width", "6.5"), "Width is 6.5 mm"),
    ],
)
def test_a_bad_option_is_refused_before_anything_is_written(refusal, tmp_path, options, words):
    outputs = ("--save", tmp_path / "a.spo2frag", "--export", tmp_path / "a.png")
    assert words in refusal(*EXAMPLE, *options, *outputs)
    assert list(tmp_path.iterdir()) == []


def test_a_figure_has_its_size_its_title_and_no_colour(cli, tmp_path):
    size = ("--figure-width", 127, "--figure-height", 76.2)
    exports = ("--export", tmp_path / "a.png", "--export", tmp_path / "a.svg")
    cli(*EXAMPLE, *size, "--figure-title", "$x^2$ <b>", "--greyscale", *exports)
    assert Image.open(tmp_path / "a.png").size == (1500, 900)
    drawing = (tmp_path / "a.svg").read_text()
    assert "$x^2$ <b>" in {element.text for element in ElementTree.fromstring(drawing).iter()}
    assert all(r == g == b for r, g, b in re.findall(r": #(\w\w)(\w\w)(\w\w)", drawing))
    assert len(set(re.findall("stroke-dasharray: [^;]*", drawing))) == 4  # and one solid curve


def test_every_table_export_holds_every_case_by_name(cli, study, tmp_path):  # noqa: F811
    names = ("out.csv", "out.xlsx", "out.xml", "out.pelicun.csv")
    printed = cli("run", study, *(word for name in names for word in ("--export", tmp_path / name)))
    medians = {case["name"]: case["limit_states"][-1]["median_g"] for case in printed["cases"]}
    assert len(set(medians.values())) == 4

    assert {
        row["Case"]: float(row["Median Sa (g)"]) for row in rows(tmp_path / "out.csv")
    } == medians
    pelicun = rows(tmp_path / "out.pelicun.csv")
    assert [float(row["LS5-Theta_0"]) for row in pelicun] == list(medians.values())
    assert pelicun[3]["ID"] == "Y.Jacketed"
    functions = ElementTree.parse(tmp_path / "out.xml").findall(".//{*}fragilityFunction")
    assert [function.get("id") for function in functions][1::2] == ["Y", "Y_Jacketed"]
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    for sheet in ("Results", "Multilinear fit", "Risk", "Cases"):
        assert set(medians) <= {cell for row in book[sheet].values for cell in row}


def test_a_case_that_an_export_cannot_hold_is_owned_up_to(cli, study, tmp_path):  # noqa: F811
    save_project(cases.with_new(load_project(study), "Braced"), study)
    cli("run", study, "--export", tmp_path / "out.csv", "--export", tmp_path / "out.xml")
    last = rows(tmp_path / "out.csv")[-1]
    assert (last["Case"], last["Not finished"]) == ("Braced", "Open a pushover file.")
    assert "It holds 4 of 5 cases" in (tmp_path / "out.xml").read_text()
