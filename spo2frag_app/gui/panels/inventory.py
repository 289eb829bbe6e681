"""The panels that open an inventory and map it to classes."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.typology.assessment import Assessment
from spo2frag_app.engine.typology.own_points import paper_capacities, with_capacities
from spo2frag_app.engine.typology.settings import Inventory, MappingRule
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.files.atomic import write_atomically
from spo2frag_app.files.inventory import inventory_sheets, read_inventory
from spo2frag_app.files.inventory_columns import COLUMN_OPTION, Offer, offer_of
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.gui.column_dialog import ColumnDialog
from spo2frag_app.gui.services import TABLE_FILES
from spo2frag_app.gui.widgets.fields import Binding, TextField
from spo2frag_app.gui.widgets.labels import button
from spo2frag_app.gui.widgets.panel import Panel
from spo2frag_app.gui.widgets.rows import Rows, remove_button
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.jobs.class_tables import read_mapping
from spo2frag_app.jobs.examples import EXAMPLE_INVENTORY, INVENTORY_TEMPLATE, PAPER_INVENTORY
from spo2frag_app.views import stock, stock_figures

INVENTORY_FILES = TABLE_FILES.replace("*.csv", "*.csv *.xml")
RULES = "typology.rules.mapping"
LISTED_RULES, LISTED_TEXTS = 40, 300  # more fields than these would be slow to build


def read_inventory_into(bench: Workbench, path: Path, choose: bool = False) -> None:
    """The user chooses the columns if they ask to, or if the headers do not tell."""

    def read(path: Path, decimal: DecimalMark | None) -> Inventory | Offer:
        try:
            if not choose:
                return read_inventory(path, decimal)
        except InputError as problem:
            if problem.option != COLUMN_OPTION:
                raise
        return offer_of(inventory_sheets(path, decimal))

    def read_chosen(chosen: dict[str, str]) -> None:
        bench.read_table(path, partial(read_inventory, chosen=chosen), take)

    def take(found: Inventory | Offer) -> None:
        if isinstance(found, Offer):
            ColumnDialog(bench.window, path.name, found, read_chosen).open()
        else:
            bench.store.set({"typology.inventory": found, "typology.group_by": None})

    bench.read_table(path, read, take)


class InventoryPanel(Panel[Assessment]):
    title = "Inventory"
    views = (
        stock.totals_table,
        stock_figures.stock_figure,
        stock_figures.total_figure,
        stock.class_table,
    )

    def build(self) -> None:
        self.buttons(
            button("Open inventory…", self._open),
            button(
                "Choose columns…",
                partial(self._open, choose=True),
                "Open any table, and say which column holds what.",
            ),
        )
        with self.when(lambda: self.project.typology.inventory):
            self.note(self._summary, faint=False)
            self.action("Remove the inventory", {"typology.inventory": None})
        self.buttons(
            button(
                "Illustrative example",
                lambda: read_inventory_into(self.bench, EXAMPLE_INVENTORY),
                "An invented town.",
            ),
            button(
                "The paper's points",
                lambda: self.bench.read_table(PAPER_INVENTORY, read_inventory, self._take_paper),
                "The seven performance points of the Tizi-Ouzou paper, over an invented town.",
            ),
        )
        with self.when(lambda: not self.project.typology.inventory):
            self.action("Save template…", self._save_template)
            self.note(
                "A row for each building or group: a class, a taxonomy string, or system, "
                "storeys and year. GEM's, OpenQuake's and SimCenter's tables open as they are."
            )

    def _summary(self) -> str:
        inventory, found = self.project.typology.inventory, self.found.stock if self.found else None
        if inventory is None:
            return ""
        lines = [f"{inventory.source}: {len(inventory.ids):,} rows."]
        if found:
            lines.append(f"Buildings: {stock.left_out(found)}.")
        return "\n".join(lines)

    def _open(self, choose: bool = False) -> None:
        if path := self.bench.choose_file("Open an inventory", INVENTORY_FILES):
            read_inventory_into(self.bench, path, choose)

    def _take_paper(self, inventory: Inventory) -> None:
        settings = replace(
            self.project.typology, inventory=inventory, group_by="District", capacity="class"
        )
        self.store.set({"typology": with_capacities(settings, paper_capacities())})

    def _save_template(self) -> None:
        if path := self.bench.choose_target(
            "Save the template", "inventory", {".csv": "Comma-separated text"}
        ):
            self.bench.write(
                path, lambda _: write_atomically(path, INVENTORY_TEMPLATE.read_bytes())
            )


class MappingPanel(Panel[Assessment]):
    title = "Mapping to classes"
    views = (stock.rules_table, stock.mapping_table, stock.totals_table, stock.unclassified_table)

    def build(self) -> None:
        self.note("The mapping is ours until you change it. Your rules go first.")
        with self.when(self._texts):
            self.choice(
                Binding(lambda _: None, lambda project, rule: _with_rules(project, (rule,))),
                "Change",
                self._texts,
                "Make a rule for one text of the inventory, and then type its class.",
            )
        self.add(
            Rows(
                self.store,
                lambda: range(min(len(self.project.typology.rules.mapping), LISTED_RULES)),
                self._row,
                ("Text or attributes", "Gives", ""),
                (2, 1, 0),
            )
        )
        with self.when(lambda: len(self.project.typology.rules.mapping) > LISTED_RULES):
            self.note(f"Only the first {LISTED_RULES} rules are listed. Edit the rest in a file.")
            self.action("Remove all your rules", {RULES: ()})
        self.buttons(
            button("Add a rule", lambda: self._add((MappingRule("", ""),))),
            button(
                "Open rules…",
                lambda: self.bench.open_table("Open a mapping", read_mapping, self._add),
                "A table with the columns taxonomy and class.",
            ),
        )
        self.note("A rule gives a class (C3L:low), a system (C3) or a design level (low).")

    def _texts(self) -> dict[MappingRule, str]:
        """A text of several classes has them from its rows' storeys and years."""
        mapped = self.found.stock.sorting.mapped if self.found and self.found.stock else ()
        classes: dict[str, str] = {}
        for each in sorted(mapped, key=lambda each: bool(each.name))[:LISTED_TEXTS]:
            classes[each.text] = "" if each.text in classes else each.name
        return {MappingRule(text, name): text for text, name in classes.items() if text}

    def _row(self, row: int) -> list[QWidget]:
        return [
            TextField(self.store, f"{RULES}.{row}.attributes", f"Text of rule {row + 1}"),
            TextField(self.store, f"{RULES}.{row}.gives", f"What rule {row + 1} gives"),
            remove_button(self.store, RULES, row, f"rule {row + 1}"),
        ]

    def _add(self, rules: tuple[MappingRule, ...]) -> None:
        self.store.edit(lambda project: _with_rules(project, rules))


def _with_rules(project: Project, rules: tuple[MappingRule, ...]) -> Project:
    return with_value_at(project, RULES, (*rules, *project.typology.rules.mapping))


class GroupsPanel(Panel[Assessment]):
    title = "Groups and map"
    views = (
        stock_figures.group_figure,
        stock_figures.map_figure,
        stock_figures.system_figure,
        stock.group_table,
    )

    def build(self) -> None:
        self.choice("typology.group_by", "Group by", self._headers, "Any column of the inventory.")
        self.note(
            "A pane also offers the stock by height and by material. With coordinates, File, "
            "Export writes the map as GeoJSON."
        )

    def _headers(self) -> dict[str | None, str]:
        inventory = self.project.typology.inventory
        return {None: "Nothing", **{h: h for h in (inventory.headers if inventory else ())}}
