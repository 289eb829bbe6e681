"""Every sentence of the report follows from what was computed."""

from dataclasses import asdict

from spo2frag_app import LimitState, analyse
from spo2frag_app.engine.values import with_values_at
from spo2frag_app.jobs.examples import example_project
from spo2frag_app.views import fragility
from spo2frag_app.views.figure import Line
from spo2frag_app.views.workflow import workflow_sections


def studied(changes):
    project = with_values_at(example_project("rc6"), changes)
    return project, analyse(project)


def words(changes):
    return " ".join(text for s in workflow_sections(*studied(changes)) for text in s.paragraphs)


def test_a_backbone_set_by_hand_is_not_called_fitted():
    assert "minimises" in words({})
    partly = words({"fit.overrides.yield_shear": 900.0})
    assert "The user set the backbone's yield shear" in partly and "minimises" not in partly
    values = asdict(studied({})[1].fit.backbone)
    wholly = words({f"fit.overrides.{name}": value for name, value in values.items()})
    assert "not fitted" in wholly and "secant" not in wholly


def test_higher_modes_are_claimed_only_where_they_acted():
    assert "Higher modes raise Γ" in words({})
    for changes in ({"building.t2": None}, {"drift.higher_modes": False}):
        assert "igher modes" not in words(changes)


def test_a_given_gamma_is_not_derived():
    assert "Γ was given" in words({"building.gamma": 1.3})


def test_a_capped_state_is_marked_in_its_row_and_its_curve():
    both = studied({"limit_states": (LimitState("Near", 0.01), LimitState("Far", 0.29))})
    table = fragility.results_table(*both)
    assert [row[table.headers.index("Capped at")] for row in table.rows] == [None, "collapse", None]
    assert "method's own error" in table.remark
    labels = [i.label for i in fragility.fragility_figure(*both).items if isinstance(i, Line)]
    assert labels[:3] == ["Near", "Collapse", "Far (capped at collapse)"]


def test_damage_is_named_as_a_limit_exceeded_and_no_legend_covers_its_bars():
    both = studied({})
    names = [row[0] for row in fragility.damage_table(*both).rows]
    assert names[:2] == ["No limit exceeded", "Fully operational exceeded"]
    figure = fragility.damage_figure(*both)
    assert not any(bar.label for bar in figure.items)
    assert figure.y.label == "This and no worse (%)"
