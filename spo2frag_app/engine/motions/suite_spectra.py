"""The mean spectral shape of the records behind SPO2IDA, and the scatter of such shapes."""

import numpy as np
from numpy.typing import ArrayLike

from spo2frag_app.engine.tables import published_column, published_rows
from spo2frag_app.engine.values import Array


def suite_column(column: str, periods: ArrayLike) -> Array:
    """Returns a column of the table, interpolated in log-log and held beyond 0.02 and 5.8 s."""
    known = np.log(published_column("suite_spectra", "period_s"))
    values = np.log(published_column("suite_spectra", column))
    return np.exp(np.interp(np.log(periods), known, values))


def firm_soil_ratio(period: ArrayLike, reference: ArrayLike) -> Array:
    """Returns Sa(period)/Sa(reference) of the firm-soil suite's geometric mean."""
    column = "firm_soil_30_geomean_g"
    return suite_column(column, period) / suite_column(column, reference)


def ratio_dispersion(period: float, reference: float) -> float:
    """Returns the log deviation of Sa(period)/Sa(reference) over the FEMA P-695 records."""
    rows = published_rows("p695_spectra_g")
    known = np.log(published_column("p695_spectra_g", "period_s"))
    logs = [np.log(published_column("p695_spectra_g", name)) for name in list(rows[0])[1:]]
    ratios = [np.diff(np.interp(np.log([reference, period]), known, log)) for log in logs]
    return float(np.std(ratios, ddof=1))
