"""One rule for how a column's numbers are shown."""

import io
import math

import openpyxl
import pytest

from spo2frag_app.engine.units import FORCE, PERCENT, SECONDS
from spo2frag_app.files.exports.tables import table_text, workbook_bytes
from spo2frag_app.views.content import Section, Table, value_table


@pytest.mark.parametrize(
    ("header", "values", "shown"),
    [
        ("Median Sa (g)", [0.14412, 0.5, 1.3249, None], ["0.144", "0.500", "1.325", ""]),
        ("Height (m)", [3.5, 3.0], ["3.5", "3.0"]),
        ("Storey", [1, 12], ["1", "12"]),
        ("P (%)", [3.886e-13, 0.0, 1.3, 99.5], ["< 0.01", "0.00", "1.30", "99.50"]),
        ("P (%)", [3.886e-13], ["< 0.01"]),
        ("Annual loss (%)", [0.00812], ["0.00812"]),
        ("Annual rate (1/year)", [0.0123, 4.5e-5], ["1.23e-02", "4.50e-05"]),
        ("Return period (years)", [81.3, 2475.0, math.inf], ["81.3", "2475.0", "inf"]),
        ("Cost", [12345678.9, 950.2], ["12,345,679", "950"]),
        ("Correlation", [-1e-9, -0.5], ["0.00000", "-0.50000"]),
        ("Sd (m)", [2e-5, 3e-4], ["2.00e-05", "3.00e-04"]),
    ],
)
def test_a_column(header, values, shown):
    table = Table("", (header,), tuple((value,) for value in values))
    assert [text for (text,) in table.texts()] == shown


def test_a_list_of_quantities_goes_by_rows():
    rows = ("Shear", 23456.7, FORCE), ("T*", 0.21347, SECONDS), ("Misfit", 1e-15, PERCENT)
    assert [row[1] for row in value_table("", *rows).texts()] == ["23,457", "0.2135", "< 0.01"]


def test_the_workbook_formats_full_values_and_csv_is_unrounded():
    rows = ((0.123456789, 3.886e-13, 1.5e-4, 25000.5), (1.0, 12.345, 0.01, 3.0))
    table = Table("T", ("Sa (g)", "P (%)", "Rate (1/year)", "Cost (mine)"), rows)
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes([Section("S", tables=(table,))])))
    assert tuple(cell.value for cell in book["S"][2]) == rows[0]
    assert [cell.number_format for cell in book["S"][2]] == [
        '0.000" g"',
        '[<0.01]"< 0.01 %";0.00" %"',
        '0.00E+00" /year"',
        "#,##0",
    ]
    assert "0.123456789,3.886e-13" in table_text(table)
