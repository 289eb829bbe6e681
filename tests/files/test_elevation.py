"""The drawing of the building, against a pushover whose drifts are known by hand."""

from dataclasses import replace

import numpy as np
import pytest

from spo2frag_app.engine.analysis import analyse_partly
from spo2frag_app.engine.progress import unwatched
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.building import Building
from spo2frag_app.engine.values import with_values_at
from spo2frag_app.files.exports.figures import figure_bytes
from spo2frag_app.files.pushover.reader import read_pushover
from spo2frag_app.views.elevation import FRAME, elevation_figure
from spo2frag_app.views.figure import Label, Points

# The ground storey, of 4 m, takes 80% of the sway, and the upper one, of 2.5 m, the rest.
ROOF, SHEAR = (0, 0.01, 0.02, 0.05, 0.1, 0.125, 0.15), (0, 250, 500, 550, 600, 450, 300)


@pytest.fixture
def project(tmp_path):
    rows = "".join(f"{0.8 * d:g},{d},{v}\n" for d, v in zip(ROOF, SHEAR, strict=True))
    (tmp_path / "curve.csv").write_text(f"Floor 1 (m),Floor 2 (m),Base shear (kN)\n{rows}")
    curve = read_pushover(tmp_path / "curve.csv").curve
    return Project(pushover=curve, building=Building((120.0, 80.0), (4.0, 2.5)))


def drawn(project):
    return elevation_figure(project, analyse_partly(project, unwatched))


def labels(figure):
    return [(item.y, item.text) for item in figure.items if isinstance(item, Label)]


@pytest.mark.parametrize(
    ("state", "title", "drifts"),
    [
        (None, "the peak", ("2.00", "0.80")),
        ("Immediate occupancy", "Immediate occupancy", ("1.00", "0.40")),
        ("Collapse prevention", "the curve's end, short of Collapse prevention", ("3.00", "1.20")),
    ],
)
def test_masses_and_drifts_stand_in_their_storeys(project, state, title, drifts):
    figure = drawn(with_values_at(project, {"fragility.drawn_state": state}))
    assert figure.title == f"Elevation, drifts at {title}"
    assert labels(figure) == [(2, "120"), (5.25, "80"), (2, drifts[0]), (5.25, drifts[1])]
    assert figure.x.ticks == ("Floors (t)", "First mode", "Drift (%)")


def test_the_mode_is_drawn_in_proportion_and_the_figure_prints(project):
    figure = drawn(project)
    index = next(i for i, item in enumerate(figure.items) if isinstance(item, Points))
    line = figure.items[index - 1]
    assert line.y.tolist() == [0, 4, 6.5]
    assert (line.x - line.x[0]) / np.ptp(line.x) == pytest.approx([0, 0.8, 1])
    assert b">0.80<" in figure_bytes(figure, "svg", (6.5, 4.2))


def test_drifts_of_a_roof_only_curve_are_called_assumed(project):
    roof_only = replace(project.pushover, floors=project.pushover.floors[:, -1:])
    for add in (True, False):
        changes = {"pushover": roof_only, "completion.add_floors": add}
        assert drawn(with_values_at(project, changes)).x.ticks[-1] == "Assumed drift (%)"


def test_the_frame_is_drawn_as_far_as_it_is_typed(project):
    assert drawn(replace(project, building=Building())) is None
    figure = drawn(replace(project, building=Building((None, 80.0, 70.0), (4.0, 2.5, np.nan))))
    assert (labels(figure), figure.x.ticks) == ([(5.25, "80")], ("Floors (t)",))


def test_in_a_tall_building_the_odd_mass_is_among_the_few_written(project):
    masses = tuple(950.0 if floor == 17 else 95.0 for floor in range(40))
    figure = drawn(replace(project, building=Building(masses, (3.0,) * 40)))
    written = [item.text for item in figure.items if isinstance(item, Label) and item.x == FRAME]
    assert "950" in written
    assert len(written) <= 11
