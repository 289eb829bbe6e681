"""Working units: what is shown, what is assumed, and what messages say."""

import json
from dataclasses import replace

import openpyxl
import pytest

from spo2frag_app.cli.main import main
from spo2frag_app.engine.analysis import analyse, analyse_partly
from spo2frag_app.engine.cases import opened
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.units import DISPLACEMENT, FORCE, LENGTH, MASS
from spo2frag_app.engine.values import with_values_at
from spo2frag_app.files.project_file import load_project, save_project
from spo2frag_app.jobs.examples import example_project

ROWS = "0,0\n0.5,50\n1,100\n2,110\n4,120\n6,90\n8,40\n"


def run(capsys, *words):
    assert main(["run", *map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def building(tmp_path, header=""):
    (tmp_path / "curve.csv").write_text(header + ROWS)
    return tmp_path / "curve.csv", "--masses=150", "--heights=4"


@pytest.mark.parametrize(
    ("system", "shown"),
    [
        ("SI", ["98.07 kN", "0.0254 m", "3.048 m", "45.36 t"]),
        ("US", ["22.05 kip", "1 in", "10 ft", "100 kip"]),
        ("tonf-mm", ["10 tonf", "25.4 mm", "3.048 m", "45.36 t"]),
    ],
)
def test_each_dimension_follows_the_system(system, shown):
    values = {FORCE: 98.0665, DISPLACEMENT: 0.0254, LENGTH: 3.048, MASS: 45.359237}
    assert [dimension.text(value, system) for dimension, value in values.items()] == shown


def test_us_units_assume_kip_and_in_and_a_saved_project_keeps_them(tmp_path, capsys):
    saved = tmp_path / "us.spo2frag"
    stated = run(capsys, *building(tmp_path), "--force-unit=kip", "--length-unit=in")
    assumed = run(capsys, *building(tmp_path), "--units=US", "--save", saved)
    assert assumed["limit_states"] == stated["limit_states"]
    assert any("kip and in were assumed" in text for text in assumed["warnings"])
    assert run(capsys, saved, "--units=SI")["limit_states"] == stated["limit_states"]


def test_the_other_curves_of_a_file_take_the_same_assumed_units(tmp_path, capsys):
    book, saved = openpyxl.Workbook(), tmp_path / "both.spo2frag"
    for sheet in (book.active, book.create_sheet()):
        for line in ROWS.split():
            sheet.append([float(cell) for cell in line.split(",")])
    book.save(tmp_path / "two.xlsx")
    given = "--masses=150", "--heights=4", "--curve=Sheet", "--every-curve", "--units=US"
    run(capsys, tmp_path / "two.xlsx", *given, "--save", saved)
    assert opened(load_project(saved), 1).pushover.units == ("kip", "in")


def test_a_format_1_project_in_us_units_keeps_kn_and_m(tmp_path):
    path = tmp_path / "old.spo2frag"
    curve = {"floors": [[0], [0.02], [0.1]], "shear": [0, 400, 450]}
    fields = {"units": "US", "pushover": curve}
    path.write_text(json.dumps({"format": "spo2frag-project", "version": 1, "project": fields}))
    assert analyse_partly(load_project(path)).curve.peak_shear == 450


def test_the_files_own_units_leave_the_json_in_si(tmp_path, capsys):
    given, saved = building(tmp_path, "Roof (cm),Shear (tonf)\n"), tmp_path / "own.spo2frag"
    assert run(capsys, *given, "--units=file", "--save", saved) == run(capsys, *given)
    assert load_project(saved).units == "tonf-cm"


def test_unknown_units_are_refused(tmp_path, capsys):
    assert main(["run", "--example=rc6", "--units=stone"]) == 2
    assert "tonf-mm" in capsys.readouterr().err
    save_project(replace(example_project("rc6"), units="stone"), tmp_path / "a.spo2frag")
    with pytest.raises(InputError, match="stone"):
        load_project(tmp_path / "a.spo2frag")


def test_an_error_is_in_the_working_units():
    changes = {"building.heights.0": 304.8, "units": "US"}
    problem = analyse_partly(with_values_at(example_project("rc6"), changes)).problem
    assert "is 1000 ft" in str(problem)
    assert "at most 328.1 ft" in str(problem)
    assert problem.with_option.endswith("(option --heights, which takes SI units)")


def test_a_notice_is_in_the_working_units_and_stays_acknowledged():
    project = example_project("rc6")
    heavy = tuple(3 * mass for mass in project.building.masses)
    project = with_values_at(project, {"building.masses": heavy, "building.t1": None})
    (si,) = (n for n in analyse(project).notices if "18.5 m tall" in n.text)
    project = replace(project, units="US", acknowledged=(si.key,))
    (us,) = (n for n in analyse(project).notices if "60.7 ft tall" in n.text)
    assert us.acknowledged
    assert "kN" not in us.text


def test_a_typed_mass_is_quoted_as_a_weight():
    changes = {"building.equivalent_mass": 555.0, "units": "US"}
    warnings = analyse(with_values_at(example_project("rc6"), changes)).warnings
    assert any("given as 1224 kip" in text and "total mass, 1224 kip" in text for text in warnings)
