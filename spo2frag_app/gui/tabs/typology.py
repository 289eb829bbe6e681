"""The third tab: building classes, performance points and inventories."""

from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar

from spo2frag_app.engine.notices import Notice
from spo2frag_app.engine.typology.assessment import Assessment
from spo2frag_app.engine.typology.settings import TYPED_SD
from spo2frag_app.engine.units import DISPLACEMENT
from spo2frag_app.gui.panels.capacities import CapacitiesPanel
from spo2frag_app.gui.panels.classes import ClassificationPanel, CustomClassPanel, LibraryPanel
from spo2frag_app.gui.panels.inventory import (
    GroupsPanel,
    InventoryPanel,
    MappingPanel,
    read_inventory_into,
)
from spo2frag_app.gui.panels.performance import (
    ComparisonPanel,
    DemandPanel,
    PointPanel,
)
from spo2frag_app.gui.tabs.tab import Tab
from spo2frag_app.gui.widgets.drag import Drag, dragged_value
from spo2frag_app.views.tabs import TYPOLOGY


class TypologyTab(Tab[Assessment]):
    about = TYPOLOGY
    groups: ClassVar = {
        "Classes": (LibraryPanel, CustomClassPanel, ClassificationPanel),
        "Damage": (DemandPanel, PointPanel, CapacitiesPanel, ComparisonPanel),
        "A town": (InventoryPanel, MappingPanel, GroupsPanel),
    }

    def step_notices(self) -> Sequence[Notice]:
        """A note on the inventory shows only there, and the others only elsewhere."""
        at_inventory = self.toolbox.current in self.groups["A town"]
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
