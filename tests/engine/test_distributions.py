"""Our own fractiles and normal probabilities are scipy's."""

import numpy as np
import pytest
from scipy import stats

from spo2frag_app.engine.fragility.distributions import chi_fractile, student_fractile
from spo2frag_app.engine.fragility.lognormal import normal_cdf


@pytest.mark.parametrize("freedoms", [1, 2, 3, 9, 29, 43, 500, 100_000])
@pytest.mark.parametrize("probability", [0.05, 0.95])
def test_fractiles(freedoms, probability):
    assert (student_fractile(freedoms, probability), chi_fractile(freedoms, probability)) == (
        pytest.approx([stats.t.ppf(probability, freedoms), stats.chi.ppf(probability, freedoms)])
    )


@pytest.mark.parametrize("shape", [(), (0,), (7, 3), (60, 50)])
def test_normal_probabilities_far_into_the_tails(shape):
    scores = np.random.default_rng(0).uniform(-30, 8, shape)
    assert np.shape(normal_cdf(scores)) == shape
    assert normal_cdf(scores) == pytest.approx(stats.norm.cdf(scores), rel=1e-12, abs=0)
    assert normal_cdf([-np.inf, np.inf]).tolist() == [0, 1]
