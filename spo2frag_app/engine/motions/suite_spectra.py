"""The mean spectral shape of the records behind SPO2IDA."""

import numpy as np
from numpy.typing import ArrayLike

from spo2frag_app.engine.tables import published_column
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
