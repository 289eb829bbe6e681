"""The panels for the demand, the performance point and the comparison."""

from dataclasses import replace

from spo2frag_app.engine.motions.code_spectra import SPECTRUM_PARAMETERS
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.typology.assessment import Assessment
from spo2frag_app.engine.typology.damage import elastic_damping
from spo2frag_app.engine.typology.library import published_classes
from spo2frag_app.engine.typology.settings import ELASTIC_DAMPING, TYPED_SD
from spo2frag_app.engine.units import DISPLACEMENT
from spo2frag_app.gui.panels.classes import CLASS_VIEWS
from spo2frag_app.gui.panels.spectrum import add_spectrum_rows
from spo2frag_app.gui.widgets.fields import Binding
from spo2frag_app.gui.widgets.panel import Panel
from spo2frag_app.views import typology
from spo2frag_app.views.typology_report import CONVERSION

METHODS = {
    "atc40": "ATC-40 capacity spectrum",
    "hazus": "HAZUS capacity spectrum",
    "n2": "N2 (EC8)",
    "typed": "Typed Sd",
}
BEHAVIOURS = {"A": "A: stable, full loops", "B": "B: average", "C": "C: poor, pinched loops"}
CAPACITIES = {"class": "The class's own", "pushover": "Pushover of the first tab"}


class DemandPanel(Panel[Assessment]):
    title = "Demand"
    views = CLASS_VIEWS

    def build(self) -> None:
        add_spectrum_rows(self, "typology.spectrum")
        self.note("The values start as an illustration. Enter those of your site.")
        with self.when(lambda: self.project.typology.method == "typed"):
            self.note(
                "Sd is typed under Performance point, so the demand is not used.", faint=False
            )


def _at_published_point(project: Project, point: tuple[str, float]) -> Project:
    return replace(
        project,
        typology=replace(project.typology, method="typed", selected=point[0], typed_sd=point[1]),
    )


class PointPanel(Panel[Assessment]):
    title = "Performance point"
    views = (
        typology.demand_figure,
        typology.class_figure,
        typology.point_table,
        typology.damage_table,
    )

    def build(self) -> None:
        self.choice(
            "typology.method", "Method", METHODS, "How the displacement under the demand is found."
        )
        with self.when(lambda: self._method != "typed"):
            self.choice(
                "typology.capacity",
                "Capacity",
                CAPACITIES,
                "For the selected class, in an inventory too. Others keep their own.",
            )
        with self.when(lambda: self._method == "atc40"):
            self.choice(
                "typology.behaviour", "Behaviour", BEHAVIOURS, "ATC-40's structural behaviour type."
            )
        with self.when(lambda: self._method == "hazus"):
            self.number("typology.spectrum.magnitude", SPECTRUM_PARAMETERS["magnitude"])
            self.number(
                "typology.elastic_damping",
                ELASTIC_DAMPING,
                lambda: (
                    elastic_damping(self.found.damage.building, self.project.typology)
                    if self.found
                    else None
                ),
            )
        with self.when(lambda: self._method == "typed"):
            self.number("typology.typed_sd", TYPED_SD, "")
        published = Binding(
            lambda project: (
                project.typology.selected,
                project.typology.method == "typed" and project.typology.typed_sd,
            ),
            _at_published_point,
        )
        self.choice(
            published,
            "Paper's points",
            self._published_points,
            "The seven performance points of the Tizi-Ouzou paper.",
        )

    def _published_points(self) -> dict[tuple[str, float], str]:
        unit = DISPLACEMENT.unit(self.project.units)
        return {
            (c.name, c.published_sd): f"{c.name}, Sd = {unit.text(c.published_sd)}"
            for c in published_classes()
            if c.published_sd
        }

    @property
    def _method(self) -> str:
        return self.project.typology.method


class ComparisonPanel(Panel[Assessment]):
    title = "Compare the building"
    views = (
        typology.class_figure,
        typology.building_figure,
        typology.class_table,
        typology.damage_table,
    )

    def build(self) -> None:
        self.check(
            "typology.compare_building",
            "Compare the first tab's building",
            "With the class selected in the library.",
        )
        self.note(CONVERSION)
