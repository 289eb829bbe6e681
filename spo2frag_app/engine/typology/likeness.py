"""Whether the first tab's building is of the class that it is set against."""

import math
import re
from collections.abc import Sequence

from spo2frag_app.engine.typology.library import BuildingClass
from spo2frag_app.engine.units import LENGTH

# Ours: the HAZUS families that each structural system of the first tab may stand for.
_FAMILIES = {
    "moment_frame": ("C1", "C3", "S1", "S3", "S5"),
    "infilled_frame": ("C1", "C3", "S5"),
    "braced_frame": ("S2", "S3"),
    "wall": ("C2", "S4", "PC", "RM", "URM", "W"),
}
# Ours: a single storey taller than this stands for a whole building, of usual storeys. In m.
TALLEST_STOREY, USUAL_STOREY = 8.0, 3.0


def differences(building: BuildingClass, system: str, heights: Sequence[float]) -> list[str]:
    """Returns, in words, how a building of this system and storeys (m) is unlike the class."""
    about = building.hazus("hazus_building_properties")
    found = []
    if not building.hazus_type.startswith(_FAMILIES[system]):
        found.append(
            f"its system is set as {system.replace('_', ' ')}, and the class's is "
            f"{about['description'].lower()}"
        )
    storeys, size = len(heights), f"its storeys number {len(heights)}"
    if storeys == 1 and heights[0] > TALLEST_STOREY:
        storeys, size = (
            round(heights[0] / USUAL_STOREY),
            f"it is {LENGTH.text(heights[0], 'SI')} tall",
        )
    if span := re.fullmatch(r"(\d+)(?:-(\d+)|\+)", about["storey_range"]):
        most = int(span[2]) if span[2] else math.inf
        if not int(span[1]) <= storeys <= most:
            found.append(f"{size}, and the class is for {span[0]} storeys")
    return found
