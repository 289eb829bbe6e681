"""Hazard curves that are no tables: OpenQuake's NRML, the USGS service's JSON, OpenSHA's text."""

import json
import re
from typing import Any
from xml.etree import ElementTree

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.hazard import HazardTable
from spo2frag_app.files.hazard.words import measure_in, stated_kind
from spo2frag_app.files.sheets.numbers import typed_number

_DAMAGED = (AttributeError, IndexError, KeyError, TypeError, ValueError, RecursionError)


def _numbers(text: str) -> list[float]:
    return [float(word) for word in text.split()]


def nrml_tables(text: str, name: str) -> list[HazardTable]:
    if not text.lstrip().startswith("<") or "nrml" not in text[:2000]:
        return []
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml.*?\?>", "", text))
        tables = [_nrml_table(curves, name) for curves in root.findall(".//{*}hazardCurves")]
    except (ElementTree.ParseError, *_DAMAGED) as error:
        raise InputError(f"{name} is damaged NRML ({error}). Export it again.") from error
    if not tables:
        raise InputError(f"{name} is NRML, but holds no hazard curves. Export those.")
    return tables


def _nrml_table(curves: Any, name: str) -> HazardTable:
    imt, sites = curves.attrib["IMT"], curves.findall("{*}hazardCurve")
    if imt == "SA":
        imt = f"SA({curves.attrib['saPeriod']})"
    return HazardTable(
        name,
        np.array(_numbers(curves.find("{*}IMLs").text)),
        np.array([_numbers(site.find("{*}poEs").text) for site in sites]),
        tuple(
            ", ".join(f"{x:.5f}" for x in _numbers(site.find(".//{*}pos").text)) for site in sites
        ),
        measure_in(imt) or imt,
        "probability",
        float(curves.attrib["investigationTime"]),
    )


def usgs_tables(text: str, name: str) -> list[HazardTable]:
    if not text.lstrip().startswith("{"):
        return []
    try:
        response = json.loads(text)["response"]
        if isinstance(response, dict):  # the newer service
            return [
                _usgs_table(name, each, response["metadata"]) for each in response["hazardCurves"]
            ]
        return [_usgs_table(name, each | each["metadata"], each["metadata"]) for each in response]
    except _DAMAGED as error:
        raise InputError(
            f"{name} is JSON, but not the hazard curves of the USGS service. Download them again."
        ) from error


def _usgs_table(name: str, curves: dict[str, Any], about: dict[str, Any]) -> HazardTable:
    sources, imt = curves["data"], curves["imt"]["value"]
    if "xvalues" in about:
        levels, values = about["xvalues"], [source["yvalues"] for source in sources]
    else:
        levels, values = sources[0]["values"]["xs"], [source["values"]["ys"] for source in sources]
    return HazardTable(
        name,
        np.array(levels, dtype=float),
        np.array(values, dtype=float),
        tuple(str(source["component"]) for source in sources),
        measure_in(imt) or imt,
        *stated_kind(about["ylabel"]),
    )


def opensha_tables(text: str, name: str) -> list[HazardTable]:
    """Each data set holds probabilities of exceedance in its duration."""
    parts = re.split(r"(?im)^\W*DATASET\s*#", text)
    tables = []
    for number, part in enumerate(parts[1:] or parts, 1):
        header, *data = re.split(r"(?i)X,\s*Y Data:?", part, maxsplit=1)
        if not data:
            return []
        pairs = re.findall(r"(?m)^\s*(\d[\d.,eE+-]*?)[\s;,]\s*(\d[\d.,eE+-]*)[\s,;]*$", data[0])
        points = np.array([[typed_number(word) for word in pair] for pair in pairs]).reshape(-1, 2)
        if len(points) < 2 or np.isnan(points).any():
            raise InputError(
                f"Data set {number} of {name} has no curve of levels and probabilities."
            )
        imt = re.search(r"(?i)\bIMT\s*=\s*(\w+)", header)
        period = re.search(r"(?i)SA Period\s*=\s*[\d.]+", header)
        measure = imt[1].upper() if imt else ""
        if period and measure in ("", "SA"):
            measure = measure_in(period[0])
        duration = re.search(r"(?i)Duration\s*=\s*(\d[\d.]*)", header)
        years = typed_number(duration[1]) if duration else None
        tables.append(
            HazardTable(
                name, points[:, 0], points[None, :, 1], ("the site",), measure, "probability", years
            )
        )
    return tables
