"""A project's named cases: what they share, how they are compared, and what an edit costs."""

import pytest

from spo2frag_app import analyse, load_project, save_project
from spo2frag_app.engine import analysis, cases
from spo2frag_app.engine.typology.settings import ClassCapacity
from spo2frag_app.engine.values import with_value_at, with_values_at
from spo2frag_app.jobs.examples import example_project
from spo2frag_app.views.cases import case_table

BUILDING = ("--masses", "100,100,100", "--heights", "3,3,3")
HAZARD = ("--return-periods", "1=0.01,1e9=10")


def curve(path, *strengths):
    """Curves of one shape and stiffness, each stronger than the last by its own factor."""
    rows = [
        f"{name},{0.04 * factor * x},{800 * factor * y}"
        for name, factor in zip("XY", strengths, strict=False)
        for x, y in ((0, 0), (0.5, 0.5), (1, 1), (4, 1.1), (9, 0))
    ]
    path.write_text("\n".join(["Case,Roof displacement (m),Base shear (kN)", *rows]))
    return path


@pytest.fixture
def study(cli, tmp_path):
    saved = tmp_path / "study.spo2frag"
    every = ("--every-curve", "--group")
    cli(
        "run",
        curve(tmp_path / "a.csv", 1, 0.8),
        *BUILDING,
        *HAZARD,
        *every,
        "As built",
        "--save",
        saved,
    )
    cli(
        "run",
        curve(tmp_path / "b.csv", 1.2, 1.5),
        *every,
        "Jacketed",
        "--case",
        "X, Jacketed",
        "--add-to",
        saved,
    )
    return saved


def test_each_case_gives_what_it_gives_alone(cli, study, tmp_path):
    found = cli("run", study)
    assert [case["name"] for case in found["cases"]] == [
        "X",
        "Y",
        "X, Jacketed",
        "Y, Jacketed",
    ]
    assert found["limit_states"] == found["cases"][0]["limit_states"]
    single = cli("run", tmp_path / "b.csv", "--curve", "Y", *BUILDING, *HAZARD)
    assert found["cases"][3]["limit_states"] == single["limit_states"]
    assert cli("run", study, "--case", "y, jacketed")["limit_states"] == single["limit_states"]
    assert [case["governs"] for case in found["cases"]] == [False, True, True, False]
    assert len(single["cases"]) == 1


def test_the_gain_of_a_retrofit_is_that_of_its_governing_case(study):
    project = load_project(study)
    table = case_table(project, analyse(project))
    # With one period and one normalised curve, collapse is in proportion to strength: 1.2/0.8.
    for name, gain in (("Median", 50), ("Rate", 100 * (1.5**-3 - 1))):
        column = table.headers.index(f"{name} against Y (%)")
        assert [row[column] for row in table.rows] == [
            None,
            None,
            pytest.approx(gain, rel=0.01),
            None,
        ]


def test_an_added_case_keeps_its_own_masses_and_changes_no_other(cli, refusal, study, tmp_path):
    before = cli("run", study)["cases"]
    heavy = (tmp_path / "a.csv", "--masses", "400,400,400", "--add-to", study, "--case", "Heavy")
    assert cli("run", *heavy)["period_s"] == pytest.approx(2 * before[0]["period_s"])
    after = cli("run", study)["cases"]
    assert [case["limit_states"] for case in after[:4]] == [case["limit_states"] for case in before]
    assert "Two cases are named" in refusal("run", *heavy)
    assert "There is no case 'Z'" in refusal("run", study, "--case", "Z")


def test_a_shared_edit_reaches_every_case_but_one_that_has_its_own():
    project = cases.with_copy(cases.with_copy(example_project("rc6"), "B"), "C")
    project = with_values_at(
        cases.with_own(project, "storeys", True), {"building.damping": 0.02, "building.t2": 0.3}
    )
    project = with_value_at(cases.opened(project, 0), "building.damping", 0.04)

    def each(project, name):
        return [getattr(cases.alone(project, n).building, name) for n in range(len(project.cases))]

    assert (each(project, "damping"), each(project, "t2")) == (
        [0.04, 0.04, 0.02],
        [0.4294, 0.4294, 0.3],
    )
    assert each(cases.with_own(cases.opened(project, 2), "storeys", False), "damping") == [0.04] * 3
    assert each(cases.without(project, 0), "damping") == [0.04, 0.02]
    assert each(cases.without(cases.opened(project, 2), 2), "damping") == [0.04, 0.04]


def test_cases_at_other_periods_are_drawn_in_one_measure():
    project = cases.with_own(cases.with_copy(example_project("rc6"), "Heavy"), "storeys", True)
    masses = tuple(2 * mass for mass in project.building.masses)
    found = analyse(with_values_at(project, {"building.masses": masses, "building.t1": None})).cases
    # The geometric mean of 1.21 s and 1.71 s.
    assert {each.common.measure.label for each in found} == {"Sa(1.4 s, 5%)"}


def test_an_edit_to_one_case_analyses_only_that_one(study, monkeypatch):
    project, runs, run = load_project(study), [], analysis._run
    analyse(project)
    monkeypatch.setattr(analysis, "_run", lambda *given: runs.append(given[0]) or run(*given))
    analyse(with_value_at(project, "fit.secant", 0.2))
    assert [each.fit.secant for each in runs] == [0.2]


def test_a_case_that_is_not_finished_stops_no_other(tmp_path):
    project = cases.opened(cases.with_new(example_project("rc6"), "Y"), 0)
    assert "The case 'Y' is not finished" in " ".join(analyse(project).warnings_of("cases"))
    save_project(project, tmp_path / "a.spo2frag")
    assert load_project(tmp_path / "a.spo2frag") == project


def test_every_curve_takes_the_commands_options_and_may_repeat_a_files_name(cli, study, tmp_path):
    again = (curve(tmp_path / "a.csv", 2, 1.6), "--truncate", "0.2", "--t2", "0.1")
    found = cli("run", *again, "--every-curve", "--group", "Braced", "--add-to", study)
    added = [case for case in found["cases"] if case["group"] == "Braced"]
    assert [case["name"] for case in added] == ["X, Braced", "Y, Braced"]
    alone = cli("run", *again, "--curve", "Y", *BUILDING, *HAZARD)
    assert added[1]["limit_states"] == alone["limit_states"]


def test_a_case_at_another_site_is_no_gain(cli, study, tmp_path):
    elsewhere = ("--return-periods", "1=0.001,1e9=5", "--group", "Moved", "--add-to", study)
    found = cli("run", curve(tmp_path / "c.csv", 1), *elsewhere)
    assert "not like for like" in " ".join(found["warnings"])
    project = load_project(study)
    table = case_table(project, analyse(project))
    gains = {
        h: cell for h, cell in zip(table.headers, table.rows[-1], strict=True) if "against" in h
    }
    assert [name.split()[0] for name, cell in gains.items() if cell is not None] == ["Median"]


def test_a_class_follows_its_case_when_that_is_renamed(study):
    used = (ClassCapacity("RCF2M", "case", case="x"),)
    project = cases.renamed(
        with_value_at(load_project(study), "typology.capacities", used), 0, "Along"
    )
    assert (project.cases[0].name, project.typology.capacities[0].case) == ("Along", "Along")
