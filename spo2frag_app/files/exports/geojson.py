"""An inventory and its damage as GeoJSON (RFC 7946): a feature for each row."""

import math

import msgspec

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.typology.library import DAMAGE_STATES
from spo2frag_app.engine.typology.stock import Stock
from spo2frag_app.views.summaries import Summary

_OUTCOMES = ("no_damage", *DAMAGE_STATES, "no_point", "unclassified")


def geojson_bytes(stock: Stock | None, about: Summary) -> bytes:
    """The user's columns stay text. A row with no coordinates has no geometry, and is kept."""
    if stock is None or not stock.inventory.located.any():
        raise InputError(
            "GeoJSON needs an inventory with longitudes and latitudes, on the Typologies tab.",
            "--export",
        )
    inventory, outcomes = stock.inventory, stock.outcomes.tolist()
    reasons = {row.place: row.reason for row in stock.unclassified}
    columns = {header: inventory.texts(header) for header in inventory.headers}
    rows = zip(
        stock.sorting.members.tolist(),
        inventory.places.tolist(),
        inventory.counts.tolist(),
        inventory.coordinates.tolist(),
        inventory.located.tolist(),
        strict=True,
    )
    features = []
    for row, (member, place, count, point, located) in enumerate(rows):
        damage = None if place in reasons else stock.shares[member].damage
        results = {
            "class": damage.building.name if damage else None,
            "assessed_on": damage.basis if damage else None,
            "sd_m": damage.point.sd if damage else None,
            "unclassified_because": reasons.get(int(place)),
            "buildings": None if math.isnan(count) else count,
        }
        for name, share in zip(_OUTCOMES, outcomes[member], strict=True):
            results[f"buildings_{name}"] = None if math.isnan(count) else count * share
        # GIS programs take 'Class' and 'class' for one field.
        own = {
            f"{header} (inventory)" if header.casefold() in results else header: texts[row]
            for header, texts in columns.items()
        }
        geometry = {"type": "Point", "coordinates": point} if located else None
        features.append({"type": "Feature", "geometry": geometry, "properties": own | results})
    totals = {
        "source": inventory.source,
        "buildings": stock.total,
        "buildings_unclassified": stock.unclassified_count,
    }
    collection = {"type": "FeatureCollection", **totals, **about, "features": features}
    return msgspec.json.encode(collection) + b"\n"
