"""How the user's records were read."""

from collections.abc import Sequence

from spo2frag_app.engine.motions.record import Record
from spo2frag_app.views.content import Table


def record_table(records: Sequence[Record]) -> Table:
    rows = tuple((r.name, r.pga, r.time_step, r.acceleration.size, r.reading) for r in records)
    return Table("Records", ("Record", "PGA (g)", "Step (s)", "Points", "Read as"), rows)


def record_text(record: Record) -> str:
    """The same for one record, in a list."""
    numbers = f"{record.pga:.3g} g, {record.acceleration.size} points at {record.time_step:g} s"
    return f"{record.name}: {numbers}. {record.reading}".rstrip()
