import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, linalg, signal, stats

from spo2frag_app import InputError, Project
from spo2frag_app.engine.imstar import study as imstar
from spo2frag_app.engine.imstar.counting import binomial_fit, wilson_interval
from spo2frag_app.engine.imstar.settings import (
    PRESETS,
    ModalData,
    MotionSettings,
    PlanPoint,
    PlanSettings,
    Samples,
    StudySettings,
)
from spo2frag_app.engine.motions.code_spectra import SpectrumSettings
from spo2frag_app.engine.motions.suite import built_in_suite, illustrative_record
from spo2frag_app.engine.progress import unwatched
from spo2frag_app.engine.side_tabs import FirstTabOf, run_study
from tests.frames import frame_project

G, STEP = 9.80665, 0.01
WEAK = MotionSettings(spectrum=SpectrumSettings("ec8", ag=0.05), count=30)


def structure_of(project):
    return imstar.structure_of(project.study, FirstTabOf(project))


@pytest.fixture(scope="module")
def motion():
    return illustrative_record().acceleration[:1200].copy()


def of_samples(*columns, **settings):
    samples = Samples(
        "file", ("IM", *(f"D{n}" for n in range(1, len(columns)))), np.array(columns, float).T
    )
    return run_study(Project(study=StudySettings("samples", samples=samples, **settings)))


def test_the_oscillator_preset_has_the_papers_features():
    pga, sa = run_study(Project(study=PRESETS["oscillator"])).measures
    assert [sa.correlation_before, sa.correlation_after, pga.correlation_after] == pytest.approx(
        np.ones((3, 1))
    )
    assert abs(pga.correlation_before[0]) < 0.3
    assert sa.starred == pytest.approx(sa.values)
    assert sa.curve.capacities == pytest.approx(6.28**2 * 0.35 / G)
    assert 0 < pga.starred_curve.fit[1] < pga.curve.fit[1]


def test_the_building_preset_sharpens_all_twelve_demands():
    study = run_study(Project(study=PRESETS["building"]))
    assert study.demands.shape == (500, 12)
    for measure in study.measures:
        assert (measure.correlation_after > measure.correlation_before).all()
        assert measure.starred_curve.fit[1] < measure.curve.fit[1]
        assert measure.starred.mean() == pytest.approx(measure.values.mean())
        assert measure.starred.std() < measure.values.std()


def test_im_star_is_equations_6_to_10_over_the_chosen_demands():
    im, *demands = np.random.default_rng(1).lognormal(0, 0.2, (4, 40))
    distance = np.mean([stats.zscore(d) - stats.zscore(im) for d in demands[:2]], axis=0)
    (measure,) = of_samples(im, *demands, left_out=("D3",)).measures
    assert measure.starred == pytest.approx((stats.zscore(im) + distance) * im.std() + im.mean())
    assert measure.correlation_before == pytest.approx([stats.pearsonr(im, d)[0] for d in demands])


@pytest.mark.parametrize("demand", ["displacement", "drift", "acceleration"])
def test_the_eccentric_building_agrees_with_lsim(motion, demand):
    """Two storeys, assembled here in physical coordinates with unit floor masses."""
    plan = PlanSettings(20, 12, 0.9, 0.7, 0.65, 0.1, -0.15, (PlanPoint(10, 3),))
    structure = structure_of(
        Project(
            study=StudySettings("building", storeys=2, storey_height=3, plan=plan, demand=demand)
        )
    )
    inertia, (ex, ey) = (20**2 + 12**2) / 12, (2.0, -1.8)
    kx, ky, kt = (2 * np.pi / np.array([0.9, 0.7, 0.65])) ** 2 / ((3 - math.sqrt(5)) / 2)
    storey = np.array(
        [
            [kx, 0, -kx * ey],
            [0, ky, ky * ex],
            [-kx * ey, ky * ex, kt * inertia + kx * ey**2 + ky * ex**2],
        ]
    )
    dynamic = np.kron([[2, -1], [-1, 1]], storey) / np.tile([1, 1, inertia], 2)[:, None]
    restoring = -np.hstack([dynamic, 2 * 0.05 * linalg.sqrtm(dynamic).real])
    at_point = np.kron(np.eye(2), [0, 1, 10])
    outputs = {
        "displacement": at_point @ np.eye(6, 12),
        "drift": [[1, 0], [-1, 1]] @ at_point @ np.eye(6, 12) / 3,
        "acceleration": at_point @ restoring / G,
    }
    loads = np.vstack([np.zeros((6, 2)), -G * np.tile([[0, 1], [1, 0], [0, 0]], (2, 1))])
    system = (np.vstack([np.eye(6, 12, 6), restoring]), loads, outputs[demand], np.zeros((2, 2)))
    both = np.array([motion, np.roll(motion, 300)])
    _, response, _ = signal.lsim(system, both.T, STEP * np.arange(len(motion)))
    assert structure.demands(both[None], STEP)[0] == pytest.approx(
        np.abs(response).max(axis=0), rel=0.005
    )


@pytest.mark.parametrize("scale", [0.3, 3.0])
def test_bouc_wen_agrees_with_solve_ivp(motion, scale):
    frame = (2 * np.pi) ** 2 / ((3 - math.sqrt(5)) / 2)
    first, second = np.sqrt(frame * (3 + np.array([-1, 1]) * math.sqrt(5)) / 2)
    times = STEP * np.arange(len(motion))

    def rates(t, state):
        u, v, z = state.reshape(3, 2)
        x, speed = np.diff(u, prepend=0), np.diff(v, prepend=0)
        shear = frame * (x + 2 * (0.02 * x + 0.98 * z) + 0.1 / (first + second) * speed)
        absolute = np.diff(shear, append=0) - 0.1 * first * second / (first + second) * v
        hysteresis = (
            speed - (0.5 * np.abs(speed) * z * np.abs(z) + 0.5 * speed * z**2) / (0.002 * 3.3) ** 2
        )
        return np.concatenate([v, absolute - scale * G * np.interp(t, times, motion), hysteresis])

    fine = np.linspace(0, times[-1], 4800)
    states = integrate.solve_ivp(
        rates, (0, times[-1]), np.zeros(6), t_eval=fine, rtol=1e-6, atol=1e-9, max_step=STEP
    ).y
    absolute = np.array(
        [
            rates(t, state)[2:4] / G + scale * np.interp(t, times, motion)
            for t, state in zip(fine, states.T, strict=True)
        ]
    ).T
    for demand, history in (
        ("displacement", states[:2]),
        ("drift", np.diff(states[:2], axis=0, prepend=0) / 3.3),
        ("acceleration", absolute),
    ):
        structure = structure_of(Project(study=StudySettings("dampers", storeys=2, demand=demand)))
        assert structure.scaled_demands(motion, STEP, np.array([scale]))[0] == pytest.approx(
            np.abs(history).max(axis=1), rel=0.01
        )


@pytest.mark.parametrize("demand", ["displacement", "drift", "acceleration"])
def test_the_pushover_oscillator_is_the_linear_building_under_weak_shaking(motion, demand):
    linear, hysteretic = (
        structure_of(replace(frame_project("rc6"), study=StudySettings(kind, demand=demand)))
        for kind in ("first_tab", "pushover")
    )
    padded = np.append(motion, np.zeros(300))
    assert hysteretic.scaled_demands(motion, STEP, np.array([0.05]))[0] == pytest.approx(
        linear.demands(0.05 * padded[None, None], STEP)[0], rel=0.02
    )


def test_one_imported_mode_is_the_oscillator_times_its_factors(motion):
    modal = ModalData("m", ("A",), np.array([1.0]), np.array([[0.0], [2.0]]), np.array([[0.75]]))
    imported, plain = (
        structure_of(Project(study=StudySettings(kind, modal=modal)))
        for kind in ("modal", "oscillator")
    )
    assert imported.demands(motion[None, None], STEP) == pytest.approx(
        1.5 * plain.demands(motion[None, None], STEP)
    )


def test_nonlinear_counts_at_an_elastic_limit_are_the_linear_ones():
    studies = [
        run_study(
            replace(
                frame_project("rc6"), study=StudySettings(kind, WEAK, limit=0.03, top_level=0.12)
            )
        )
        for kind in ("first_tab", "pushover")
    ]
    linear, rerun = (study.measures[0].curve for study in studies)
    assert rerun.capacities is None
    assert rerun.failures == pytest.approx(linear.failures, abs=2)
    assert rerun.fit == pytest.approx(linear.fit, rel=0.15)


def test_records_pair_up_for_two_components():
    motions = MotionSettings(
        "records", records=built_in_suite(unwatched, 1)[:12], two_components=True
    )
    study = run_study(Project(study=StudySettings("building", motions)))
    assert list(study.measures[0].values) == [record.pga for record in motions.records[::2]]


def test_the_binomial_fit_recovers_a_curve_and_declines_a_step():
    levels = np.linspace(0.1, 2, 20)
    assert binomial_fit(
        levels, 1000 * stats.norm.cdf(np.log(levels / 0.8) / 0.4), 1000
    ) == pytest.approx((0.8, 0.4), rel=1e-4)
    assert binomial_fit(levels, 10.0 * (levels > 1), 10) is None


def test_the_sampling_error_is_wilsons():
    assert wilson_interval(np.array(0.14), 50) == pytest.approx(
        tuple(stats.binomtest(7, 50).proportion_ci(0.9, "wilson"))
    )


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        (([1, 2, 3, 4, 5], [2, 2, 2, 2, 2]), "'D1' is the same in every sample"),
        (([1, 2, 3], [2, 1, 3]), "3 samples, and a study needs at least 5"),
        (([1, 2, 3, 4, 5], [1, 2, 3, 4, 5], [5, 4, 3, 2, 1]), "cancel"),
    ],
)
def test_unusable_samples_are_explained(columns, words):
    with pytest.raises(InputError, match=words):
        of_samples(*columns)


def test_an_im_star_below_zero_is_counted_and_left_out():
    study = of_samples([0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 5], [1, 10, 10.1, 10.2, 10.3, 10.4, 10.5])
    assert study.measures[0].starred_curve.count == 6
    assert any("for 1 of 7 samples" in text for text in study.warnings)
