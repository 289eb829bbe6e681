"""The third tab: building classes, performance points and inventories."""

from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar

from spo2frag_app.engine.notices import Notice
from spo2frag_app.engine.typology.assessment import Assessment, assess
from spo2frag_app.engine.typology.performance import NO_POINT
from spo2frag_app.engine.typology.settings import TYPED_SD
from spo2frag_app.engine.units import DISPLACEMENT
from spo2frag_app.gui.panels.classes import ClassificationPanel, CustomClassPanel, LibraryPanel
from spo2frag_app.gui.panels.performance import (
    ComparisonPanel,
    DemandPanel,
    InventoryPanel,
    PointPanel,
    read_inventory_into,
)
from spo2frag_app.gui.tabs.tab import Tab, View
from spo2frag_app.gui.widgets.drag import Drag, dragged_value
from spo2frag_app.plots import stock, typology

VIEWS: dict[str, View[Assessment]] = {
    "Fragility in Sd": typology.class_figure,
    "Fragility in equivalent PGA": typology.pga_figure,
    "Class parameters": typology.class_table,
    "Capacity and demand": typology.demand_figure,
    "Performance point": typology.point_table,
    "Damage states against Sd": typology.state_figure,
    "Damage": typology.damage_figure,
    "Damage table": typology.damage_table,
    "The building and its class": typology.building_figure,
    "The stock and its damage": stock.stock_figure,
    "Expected buildings": stock.totals_table,
    "Damage by class": stock.class_table,
    "Structural repair cost": stock.cost_table,
    "Rows not classified": stock.unclassified_table,
}


class TypologyTab(Tab[Assessment]):
    name = "typology"
    groups: ClassVar = {
        "Classes": (LibraryPanel, CustomClassPanel, ClassificationPanel),
        "Damage": (DemandPanel, PointPanel, InventoryPanel, ComparisonPanel),
    }
    views = VIEWS
    needs: ClassVar = {
        **dict.fromkeys(
            ("The stock and its damage", "Expected buildings", "Damage by class"),
            "Open an inventory to see this.",
        ),
        "Fragility in equivalent PGA": "Only the HAZUS classes have curves in PGA.",
        "Capacity and demand": "Sd is typed, so no demand is used.",
        "Damage": f"{NO_POINT}.",
        "The building and its class": "Turn the comparison on under Compare the building.",
        "Structural repair cost": "This needs an inventory with occupancy and value.",
        "Rows not classified": "There are no unclassified rows.",
    }
    compute = staticmethod(assess)

    def notices(self) -> Sequence[Notice]:
        found = self.computation.value
        return found.notices if found else ()

    def step_notices(self) -> Sequence[Notice]:
        """A note on the inventory shows only there, and the others only elsewhere."""
        at_inventory = self.toolbox.current is InventoryPanel
        return [
            notice
            for notice in self.notices()
            if notice.level != "note" or (notice.step == "inventory") == at_inventory
        ]

    def take_files(self, paths: list[Path]) -> None:
        read_inventory_into(self.bench, paths[0])

    def drag(self, drag: Drag) -> None:
        sd = drag.x * DISPLACEMENT.unit(self.store.project.units).size
        self.store.set(
            {"typology.typed_sd": dragged_value(sd, TYPED_SD.low, TYPED_SD.high)}, drag.gesture
        )
