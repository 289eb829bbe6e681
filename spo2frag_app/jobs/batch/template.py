"""A batch table to start from. It runs as it is, on the example buildings."""

from spo2frag_app.engine.units import LENGTH, MASS, PERCENT, SECONDS, Unit, UnitSystem
from spo2frag_app.files.resources import RESOURCES
from spo2frag_app.jobs.examples import EXAMPLES, example_project
from spo2frag_app.views.content import Cell, Table


def batch_template(system: UnitSystem) -> Table:
    mass, height, percent = MASS.unit(system), LENGTH.unit(system), PERCENT.si
    headers = (
        "name",
        "file",
        mass.label("masses"),
        height.label("heights"),
        SECONDS.si.label("t1"),
        SECONDS.si.label("t2"),
        percent.label("damping"),
        "limit",
        "force unit",
        "length unit",
        "notes",
    )
    rows: list[tuple[Cell, ...]] = []
    for name in EXAMPLES:
        project = example_project(name)
        building = project.building
        rows.append(
            (
                project.name,
                str(RESOURCES / f"{name}.csv"),
                _listed(building.masses, mass),
                _listed(building.heights, height),
                building.t1,
                building.t2,
                building.damping / percent.size,
                "Light=0.5%; Heavy=2%",
                None,
                None,
                "Illustrative: replace this row. Lists go from the ground up. Give the force and "
                "length units where the file states none.",
            )
        )
    return Table("Buildings", headers, tuple(rows))


def _listed(values: tuple[float | None, ...], unit: Unit) -> str:
    return " ".join(f"{value / unit.size:.6g}" for value in values if value)
