"""The assets of an OpenQuake exposure model in NRML, as a sheet."""

from xml.etree import ElementTree

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.sheets.sheet import Sheet, SheetBuilder

ROOT_SEARCHED = 5000  # characters


def is_exposure_model(text: str) -> bool:
    return text.lstrip()[:1] == "<" and "<exposureModel" in text[:ROOT_SEARCHED]


def exposure_sheet(text: str, name: str) -> Sheet:
    """A row for each asset. A cost's header says what it is per, as the model declares it."""
    try:
        root = ElementTree.fromstring(text.lstrip())
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"{name} is damaged XML ({error}). Export it again.") from error
    bases = {kind.get("name"): kind.get("type") for kind in root.iterfind(".//{*}costType")}
    assets = [_cells(asset, bases) for asset in root.iterfind(".//{*}asset")]
    if not assets:
        tables = " ".join(root.findtext(".//{*}assets", "").split())
        raise InputError(f"{name} lists no assets itself. Open {tables or 'its csv file'} instead.")
    headers = list(dict.fromkeys(header for asset in assets for header in asset))
    builder = SheetBuilder(name, "", ".")
    builder.add_cells([headers, *([asset.get(h, "") for h in headers] for asset in assets)])
    return builder.sheet()


def _cells(asset: ElementTree.Element, bases: dict[str | None, str | None]) -> dict[str, str]:
    cells = {"number": "1", **asset.attrib}  # OpenQuake's own default
    for part in (*asset.iterfind("{*}location"), *asset.iterfind("{*}tags")):
        cells |= part.attrib
    for cost in asset.iterfind(".//{*}cost"):
        kind = cost.get("type")
        cells[f"{kind} ({bases.get(kind, 'basis not stated')})"] = cost.get("value", "")
    for people in asset.iterfind(".//{*}occupancy"):
        cells[f"occupants, {people.get('period')}"] = people.get("occupants", "")
    return cells
