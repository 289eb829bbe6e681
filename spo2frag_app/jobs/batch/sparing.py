"""Before a batch starts: nothing that it writes may replace a file that any row reads."""

import os
from collections import Counter
from pathlib import Path

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.overwriting import check_not_inputs, check_not_sources, identity
from spo2frag_app.files.project_file import is_project, load_project
from spo2frag_app.jobs.batch.table import Row


def check_inputs_spared(table: Path, rows: list[Row], outputs: list[Path]) -> None:
    """A row may save over the project that it opens, if no other row reads that."""
    readers = Counter(file for row in rows for file in set(map(identity, row.inputs)))
    written, projects = list(outputs), set()
    for row in rows:
        opened = set(filter(is_project, row.paths_under("file")))
        own = {file for file in map(identity, opened) if readers[file] == 1}
        written += row.paths_under("export")
        written += [path for path in row.paths_under("save") if identity(path) not in own]
        projects |= opened
    check_not_inputs(written, [table, *(path for row in rows for path in row.inputs)])
    if existing := list(filter(os.path.isfile, written)):
        for path in projects:
            try:
                project = load_project(path)
            except InputError:
                continue  # its own row reports that
            check_not_sources(existing, project)
