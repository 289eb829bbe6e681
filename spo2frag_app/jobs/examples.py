"""The example buildings that ship with the program."""

import json

from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.building import Building
from spo2frag_app.files.pushover.reader import read_pushover
from spo2frag_app.files.resources import RESOURCES

EXAMPLES = {"steel4": "Four-storey steel frame", "rc6": "Six-storey concrete frame"}
EXAMPLE_INVENTORY = RESOURCES / "inventory_illustrative.csv"
PAPER_INVENTORY = RESOURCES / "inventory_illustrative_paper.csv"
INVENTORY_TEMPLATE = RESOURCES / "inventory_template.csv"


def example_project(name: str) -> Project:
    data = json.loads((RESOURCES / f"{name}.json").read_text(encoding="utf-8"))
    building = Building(
        tuple(map(float, data["masses_t"])),
        tuple(map(float, data["heights_m"])),
        data["t1_s"],
        data["t2_s"],
        data["damping"],
    )
    return Project(
        name=f"{EXAMPLES[name]} (example)",
        pushover=read_pushover(RESOURCES / f"{name}.csv").curve,
        building=building,
    )
