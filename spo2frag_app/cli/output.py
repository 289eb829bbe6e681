"""What a command has to say, and how it is printed."""

import json
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from spo2frag_app.cli.streams import say
from spo2frag_app.engine.notices import Notice
from spo2frag_app.views.content import Table
from spo2frag_app.views.summaries import notice_summary


@dataclass(frozen=True)
class Output:
    fields: Mapping[str, object]  # the --json object, less its notices
    blocks: Sequence[str | Table]  # the same for a person to read
    notices: Sequence[Notice] = ()

    def print(self, as_json: bool) -> None:
        if as_json:
            fields = {**self.fields, **notice_summary(self.notices)}
            say(json.dumps(fields, allow_nan=False), sys.stdout)
            return
        texts = [b if isinstance(b, str) else _table_text(b) for b in self.blocks]
        say("\n\n".join(texts), sys.stdout)
        for notice in self.notices:
            say(f"{notice.level}: {notice.text}", sys.stderr)


def _table_text(table: Table) -> str:
    columns = []
    for index, texts in enumerate(zip(table.headers, *table.texts(), strict=True)):
        justify = str.rjust if table.is_numeric(index) else str.ljust
        width = max(map(len, texts))
        columns.append([justify(text, width) for text in texts])
    lines = ("  ".join(row).rstrip() for row in zip(*columns, strict=True))
    return "\n".join([table.title, *lines, table.remark]).rstrip()
