"""No output may replace an input, under whatever name or link it is reached."""

import contextlib
import os
import re
from collections.abc import Iterable
from pathlib import Path

from spo2frag_app.engine.cases import cases_of, opened
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.project import Project
from spo2frag_app.files.project_file import SUFFIX


def identity(path: Path) -> object:
    """Equal for every spelling of one file: links, '..', and case where the disk ignores it."""
    with contextlib.suppress(OSError, ValueError):
        status = path.stat()
        if status.st_ino:  # some network drives number no files
            return status.st_dev, status.st_ino
    with contextlib.suppress(ValueError):
        return os.path.normcase(os.path.realpath(path))
    return path


def files_in(paths: Iterable[Path]) -> list[Path]:
    """The paths, and what is in those that are folders."""
    files = []
    for path in set(paths):
        files.append(path)
        with contextlib.suppress(OSError, ValueError):
            files += [*path.iterdir(), *path.glob("*/*")]  # nshmp-haz has a folder for each measure
    return files


def check_not_inputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    taken = set(map(identity, files_in(inputs)))
    for path in outputs:
        if identity(path) in taken:
            raise InputError(
                f"{path} is one of the inputs, and would be overwritten. Choose another name."
            )


def check_not_sources(outputs: Iterable[Path], project: Project) -> None:
    """A project keeps only the names of its files, so any file of such a name is spared."""
    cases = [opened(project, index) for index in range(len(cases_of(project)))]
    for path in filter(os.path.isfile, outputs):
        if any(_is_source(name, case) for name in (path, path.resolve()) for case in cases):
            raise InputError(
                f"This project was made from a file named like {path}, which would be "
                "overwritten. Choose another name."
            )


def _is_source(path: Path, project: Project) -> bool:
    # A source is a file's name, or a pair of them, and then perhaps a place in the file.
    named = re.compile(rf"(^| and ){re.escape(path.name)}($|[,: ])", re.IGNORECASE)
    motions = project.study.motions
    records = (*project.dynamic.records, *motions.records, *motions.reference)
    if any(record.name == path.stem for record in records):
        return True
    return any(named.search(source) for source in _sources(project))


def _sources(project: Project) -> list[str]:
    study, typology = project.study, project.typology
    tables = (
        project.pushover,
        project.own_results,
        *project.risk.tables,
        study.samples,
        study.modal,
        study.motions.spectrum.table,
        typology.inventory,
        project.report.logo,
        typology.spectrum.table,
        *typology.capacities,
        *(own.file.curve for own in typology.capacities if own.file),
        *typology.rules.mapping,
    )
    return [
        *(table.source for table in tables if table),
        *(other.name + SUFFIX for other in project.comparisons),
    ]
