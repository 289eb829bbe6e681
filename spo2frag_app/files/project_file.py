"""The project file: versioned JSON that holds the project whole, curve and records included."""

import dataclasses
import math
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from spo2frag_app import __version__
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.units import UNIT_SYSTEMS
from spo2frag_app.files.atomic import write_atomically
from spo2frag_app.files.migrations import migrated
from spo2frag_app.files.sheets.decoding import decode, read_bytes

SUFFIX = ".spo2frag"
FORMAT, FORMAT_VERSION = "spo2frag-project", 2
# JSON has no NaN, which stands in a project for a field where no number was typed.
NOT_A_NUMBER = {"number": "invalid"}


def is_project(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def project_bytes(project: Project) -> bytes:
    fields = _marked(project)
    document = {
        "format": FORMAT,
        "version": FORMAT_VERSION,
        "written_by": __version__,
        "project": fields,
    }
    return msgspec.json.encode(document) + b"\n"


def save_project(project: Project, path: Path | str) -> None:
    write_atomically(Path(path), project_bytes(project))


def load_project(path: Path | str) -> Project:
    path = Path(path)
    remedy = "Open a backup, or start again from the pushover file."
    try:
        document = msgspec.json.decode(decode(read_bytes(path), path.name))
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(
            f"{path.name} is damaged, or is no project file ({error}). {remedy}"
        ) from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{path.name} is no SPO2FRAG project file. {remedy}")
    version = document.get("version")
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(
            f"{path.name} was saved by a newer SPO2FRAG (file format {version}; this one reads "
            f"up to {FORMAT_VERSION}). Update the program to open it."
        )
    try:
        if not isinstance(version, int) or version < 1:
            raise ValueError("it has no valid format version")
        fields = migrated(_unmarked(document.get("project")), version)
        project = msgspec.convert(
            fields, Project, dec_hook=lambda _, value: np.array(value, dtype=float)
        )
        _check_keys(fields, project)
        if project.units not in UNIT_SYSTEMS:
            raise ValueError(f"it has the unknown units '{project.units}'")
    except (ValueError, TypeError, RecursionError, msgspec.ValidationError) as error:
        raise InputError(f"{path.name} is damaged: {str(error).rstrip('.')}. {remedy}") from error
    return project


def _marked(value: Any) -> Any:
    """The project as plain JSON values. In an array, NaN becomes null."""
    if dataclasses.is_dataclass(value):
        return {
            field.name: _marked(getattr(value, field.name)) for field in dataclasses.fields(value)
        }
    if isinstance(value, np.ndarray):
        # Encoded one by one: a single long call would hold up the window's thread.
        return msgspec.Raw(msgspec.json.encode(value.tolist()))
    if isinstance(value, tuple):
        return value if value and isinstance(value[0], str) else [_marked(item) for item in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else NOT_A_NUMBER
    return value


def _unmarked(value: Any) -> Any:
    if isinstance(value, dict):
        if value == NOT_A_NUMBER:
            return math.nan
        return {key: _unmarked(item) for key, item in value.items()}
    if isinstance(value, list) and dict in set(map(type, value)):
        return [_unmarked(item) for item in value]
    return value


def _check_keys(fields: Any, value: Any) -> None:
    """A misspelt key would otherwise leave a default in place of the user's value."""
    if isinstance(fields, dict):
        for key, item in fields.items():
            if key not in value.__dataclass_fields__:
                raise ValueError(f"it has an unknown key '{key}'")
            _check_keys(item, getattr(value, key))
    elif isinstance(fields, list) and fields and isinstance(fields[0], dict):
        for item, part in zip(fields, value, strict=True):
            _check_keys(item, part)
