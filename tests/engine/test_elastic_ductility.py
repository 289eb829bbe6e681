import math

import numpy as np
import pytest

from spo2frag_app.engine.motions.code_spectra import SpectrumSettings, elastic_spectrum
from spo2frag_app.engine.performance.capacity import CapacitySpectrum
from spo2frag_app.engine.performance.points import n2_point
from spo2frag_app.engine.units import GRAVITY


@pytest.mark.parametrize("last_sa", [1.0, 1.6])
def test_an_elastic_building_has_a_ductility_below_one(last_sa):
    capacity = CapacitySpectrum("", np.array([0, 0.2, 1.0]), np.array([0, 1.0, last_sa]))
    period = 2 * math.pi * math.sqrt(0.2 / GRAVITY)
    point = n2_point(capacity, elastic_spectrum(SpectrumSettings("ec8")))
    assert point.ductility == pytest.approx(0.375 / period, rel=0.01)  # Sa over 1 g, past TC
