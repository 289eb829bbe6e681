"""Older project files, brought up to today's format with their own choices kept."""

from typing import Any

# What format 1 meant by a key that it lacks, wherever new work now gets another default.
FORMAT_1_DEFAULTS: dict[str, Any] = {
    "fit": {"secant": 0.1},
    "completion": {"add_floors": False},
    "building": {"shape_kind": "linear"},
    "plateau": "paper",
    "dynamic": {"hysteresis": "peak_oriented", "mechanics": "basic"},
}


def migrated(fields: Any, version: int) -> Any:
    if version == 1:
        return _filled(fields, FORMAT_1_DEFAULTS)
    return fields


def _filled(fields: Any, defaults: Any) -> Any:
    if not (isinstance(fields, dict) and isinstance(defaults, dict)):
        return fields
    return defaults | {key: _filled(value, defaults.get(key)) for key, value in fields.items()}
