"""The dynamic properties panel."""

from dataclasses import replace
from functools import partial
from itertools import accumulate

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover import building
from spo2frag_app.engine.pushover.building import with_storeys
from spo2frag_app.engine.units import states_weights
from spo2frag_app.gui.panels.step import CURVES, RESULTS, StepPanel
from spo2frag_app.gui.storey_input import open_storeys, paste_if_table, paste_storeys
from spo2frag_app.gui.widgets.fields import Binding, NumberField, TextField
from spo2frag_app.gui.widgets.labels import Text, button
from spo2frag_app.gui.widgets.rows import Rows
from spo2frag_app.views import elevation, pushover

SHAPES = {
    "system": "By the structural system",
    "linear": "Linear",
    "sine": "Quarter sine",
    "uniform": "Uniform",
    "typed": "Typed in the table",
}
_COLUMNS = {
    "masses": building.FLOOR_MASS,
    "heights": building.STOREY_HEIGHT,
    "shape": building.SHAPE_VALUE,
}


def _count(project: Project) -> int:
    return max(len(project.building.heights), len(project.building.masses))


def _resized(project: Project, count: int) -> Project:
    edited = replace(project.building, notes=())
    return replace(project, building=with_storeys(edited, min(count, building.MAX_STOREYS)))


def _storey_value(column: str, row: int) -> Binding:
    """A list may be shorter than the table, as where a file gave heights but no masses."""
    plain = Binding.of(f"building.{column}.{row}")
    return Binding(
        lambda project: (
            plain.get(project) if row < len(getattr(project.building, column)) else None
        ),
        lambda project, value: plain.put(_resized(project, _count(project)), value),
    )


class BuildingPanel(StepPanel):
    step = "building"
    views = (elevation.elevation_figure, CURVES, pushover.oscillator_table, RESULTS)

    def build(self) -> None:
        tip = (
            "A table with headers, from ETABS or your own: masses or weights, heights or "
            "elevations."
        )
        self.buttons(
            button("Paste storeys", partial(paste_storeys, self.bench), tip),
            button("Open storeys…", partial(open_storeys, self.bench), tip),
        )
        self.add(
            Rows(
                self.store,
                lambda: range(_count(self.project)),
                self._row,
                self._headers,
                (0, 1, 1),
                _resized,
                partial(paste_if_table, self.bench),
            )
        )
        with self.when(lambda: not self.results.oscillator):  # then they are among its notices
            self.note(lambda: " ".join(self.project.building.notes), faint=False)
        self.buttons(
            button(
                "Add storey",
                lambda: self.store.edit(lambda project: _resized(project, _count(project) + 1)),
            ),
            button(
                "Remove top",
                lambda: self.store.edit(
                    lambda project: _resized(project, max(_count(project) - 1, 1))
                ),
            ),
            button(
                "Fill upward",
                lambda: self.store.edit(_filled),
                "Give each empty cell the value of the storey below.",
            ),
        )
        with self.when(self._roof_only):
            self.choice(
                "building.shape_kind",
                "Mode shape",
                self._shapes,
                "The curve has only the roof, so the first mode's shape must be assumed.",
            )
        self.choice(
            "fragility.drawn_state",
            "Draw drifts at",
            lambda: {None: "The peak"} | {s.name: s.name for s in self.project.limit_states},
            "Where the elevation shows the storey drifts. It changes no result.",
        )
        self.number("building.t1", building.FIRST_PERIOD, partial(self._estimate, "t1"))
        self.number(
            "building.t2", building.SECOND_PERIOD, lambda: self._estimate("t2") or "not known"
        )
        self.number("building.damping", building.DAMPING)
        self.number("building.gamma", building.GAMMA, partial(self._estimate, "gamma"))
        self.number(
            "building.equivalent_mass",
            building.EQUIVALENT_MASS,
            partial(self._estimate, "equivalent_mass"),
        )
        self.number(
            "building.mass_ratio", building.MASS_RATIO, partial(self._estimate, "mass_ratio")
        )
        self.add(TextField(self.store, "name", "Building's name"), "Name")
        self.note(
            "Storey 1 is the ground storey. Columns, or a table with headers, can be pasted. Grey "
            "values are estimates."
        )

    def _shapes(self) -> dict[str, str]:
        if self.project.completion.add_floors:
            return SHAPES
        return SHAPES | {"system": "Linear, as no floors are added"}

    def _roof_only(self) -> bool:
        curve = self.project.pushover
        return curve is not None and curve.floors.shape[1] == 1 and _count(self.project) > 1

    def _columns(self) -> dict[str, Parameter]:
        typed = self._roof_only() and self.project.building.shape_kind == "typed"
        return {name: parameter for name, parameter in _COLUMNS.items() if name != "shape" or typed}

    def _headers(self) -> list[str]:
        names = {"Mass": "Weight"} if states_weights(self.project.units) else {}
        return [
            "Storey",
            *(
                p.dimension.unit(self.project.units).label(names.get(p.label, p.label))
                for p in self._columns().values()
            ),
        ]

    def _row(self, row: int) -> list[QWidget]:
        fields = [
            NumberField(
                self.store, _storey_value(name, row), p, "", f"{p.label} of storey {row + 1}"
            )
            for name, p in self._columns().items()
        ]
        return [Text(str(row + 1), wrap=False), *fields]

    def _estimate(self, name: str) -> float | None:
        return (
            getattr(self.results.oscillator.properties, name) if self.results.oscillator else None
        )


def _filled_upward(values: tuple[float | None, ...]) -> tuple[float | None, ...]:
    return tuple(accumulate(values, lambda below, own: below if own is None else own))


def _filled(project: Project) -> Project:
    sized = with_storeys(project.building, _count(project))
    masses, heights = _filled_upward(sized.masses), _filled_upward(sized.heights)
    return replace(project, building=replace(sized, masses=masses, heights=heights))
