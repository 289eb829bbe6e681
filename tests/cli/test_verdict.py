"""Sets of limit states and the code verdict, on curves whose answers are closed forms."""

import csv
import math

import pytest
from scipy.stats import norm

G = 9.80665
# One storey of 100 t and 5 m that yields at 0.02 m, and has lost 20% at 0.10 m.
PERIOD, YIELD_SA = 0.5, 0.02 * (2 * math.pi / 0.5) ** 2 / G
BUILDING = ("--masses", "100", "--heights", "5")
EC8 = ("--ag", "0.2", "--ec8-type", "1", "--ec8-ground", "C")  # S = 1.15 and TC = 0.6 s
NTC = ("--ntc-soil", "A", "--ntc-topography", "T1")
NTC_SLV = (*NTC, "--ag", "0.25", "--f0", "2.4", "--tc-star", "0.3")


def write(path, points, shear=100 * G * YIELD_SA):
    lines = [f"{roof},{shear * share}" for roof, share in [(0, 0), *points]]
    path.write_text("\n".join(["Roof displacement (m),Base shear (kN)", *lines]))
    return path


@pytest.fixture
def run(tmp_path):
    points = [(0.01, 0.5), (0.02, 1), (0.06, 1), (0.0999, 1), (0.1004, 0.0)]
    return ("run", write(tmp_path / "a.csv", points), *BUILDING)


def roofs(found):
    return [5 * state["drift"] for state in found["limit_states"] if state["drift"]]


def column(found, key):
    return [state[key] for state in found["verdict"]["limit_states"]]


def texts(found, step):
    return " ".join(
        n["text"] for n in found["notices"] if n["step"] == step and n["level"] != "note"
    )


def n2(sa, corner):
    elastic = sa * G * (PERIOD / 2 / math.pi) ** 2
    ratio = sa / YIELD_SA
    return elastic / ratio * (1 + (ratio - 1) * corner / PERIOD) if corner > PERIOD else elastic


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ec8-3", [0.02, 0.075, 0.1]),
        ("ec8-3-sd", [0.02, 0.1, 0.4 / 3]),
        ("ntc2018", [0.04 / 3, 0.02, 0.075, 0.1]),
        ("risk-ue", [0.014, 0.02, 0.04, 0.1]),
        ("GEM", [0.015, 0.043, 0.072, 0.1]),
        ("hazus:C1L:moderate", [5 * drift for drift in (0.005, 0.0087, 0.0233, 0.06)]),
    ],
)
def test_each_set_puts_its_states_where_its_rules_say(cli, run, name, expected):
    found = cli(*run, "--limit-set", name)
    assert roofs(found) == pytest.approx(expected, rel=3e-3)
    assert found["verdict"] is None
    assert not texts(found, "limits")


def test_a_set_follows_the_curve_of_a_saved_project_and_can_be_overridden(cli, run, tmp_path):
    saved = tmp_path / "a.spo2frag"
    cli(*run, "--limit-set", "ec8-3", "--limit", "DL=roof:0.03", "--save", saved)
    cut = cli("run", saved, "--truncate", "0.08")
    assert roofs(cut) == pytest.approx([0.03, 0.06, 0.08], rel=1e-3)
    assert "take its end as Du" in texts(cut, "limits")
    scaled = cli(*run, "--limit-set", "ec8-3", "--limit", "near collapse=rule:0.7")
    assert roofs(scaled)[-1] == pytest.approx(0.07, rel=1e-3)
    assert "'Near Collapse' is reached before 'Significant Damage'" in texts(scaled, "limits")


def test_n2_at_each_states_return_period(cli, run):
    found = cli(*run, "--limit-set", "ec8-3", *EC8)
    pgas = [0.2 * 1.15 * factor for factor in (0.780, 1, 1.734)]
    assert column(found, "demand_pga_g") == pytest.approx(pgas, rel=1e-3)
    demands = [n2(2.5 * pga, 0.6) for pga in pgas]
    assert column(found, "demand_m") == pytest.approx(demands, rel=1e-3)
    assert column(found, "ratio")[2] == pytest.approx(demands[2] / 0.1, rel=1e-3)
    assert (column(found, "met"), found["verdict"]["met"]) == ([False, True, True], False)
    # Annex B the other way round: R = 1 + (μ - 1) T/TC.
    reaching = [YIELD_SA * (1 + (mu - 1) * 0.5 / 0.6) / 2.5 for mu in (1, 3.75, 5)]
    assert column(found, "capacity_pga_g") == pytest.approx(reaching, rel=2e-3)
    curves = zip(found["limit_states"], pgas, strict=False)
    exceeded = [
        norm.cdf(math.log(2.5 * pga / s["median_g"]), scale=s["beta"] or 1e-9) for s, pga in curves
    ]
    assert column(found, "probability") == pytest.approx(exceeded, abs=2e-3)


def test_the_probability_does_not_depend_on_the_plotted_measure(cli, run):
    words = (*run, "--limit-set", "ec8-3", *EC8)
    assert cli(*words, "--im", "pga")["verdict"] == cli(*words)["verdict"]


def test_asce41_gives_the_target_worked_by_hand(cli, tmp_path):
    """Te = 0.5 s, Sa = 1 g, Vy/W = 0.25, Cm = 0.9, a = 60 and C0 = 1.3."""
    shear = 0.25 * 300 * G
    curve = write(tmp_path / "a.csv", [(0.01, 0.5), (0.02, 1), (0.3, 1), (0.9, 0)], shear)
    building = ("--masses", "100,100,100", "--heights", "3,3,3", "--t1", "0.5", "--gamma", "1.3")
    state = ("--limit", "LS=roof:0.2", "--limit-years", "LS=475")
    spectrum = ("--sds", "1", "--sd1", "0.6", "--long-period", "8")
    found = cli("run", curve, *building, *state, *spectrum)
    assert found["verdict"]["procedure"] == "asce41"
    assert column(found, "demand_m") == pytest.approx([0.097927], rel=1e-4)
    assert "μmax" not in texts(found, "verdict")
    walls = cli("run", curve, *building, *state, *spectrum, "--system", "wall", "--site-class", "C")
    factors = (1 + 2.2 / (90 * 0.25)) * (1 + 4.4**2 / 800) / (1.17333 * 1.0338)  # μs = 3.2
    assert column(walls, "demand_m") == pytest.approx([0.097927 * factors], rel=1e-4)


def test_asce41_asks_for_dynamic_analysis_on_a_steep_fall(cli, run):
    words = (*run, "--limit-set", "ec8-3", "--ag", "0.6", *EC8[2:], "--verdict", "asce41")
    assert "past μmax" in texts(cli(*words), "verdict")


def test_atc40_meets_the_reduced_spectrum_and_fails_where_there_is_none(cli, run, tmp_path):
    state = ("--limit", "A=roof:0.09", "--limit-years", "A=475")
    found = cli(*run, *state, "--ca", "0.24", "--cv", "0.32")
    # At the point, the demand reduced for the loop's damping (type B) is the strength.
    (roof,) = column(found, "demand_m")
    share = 1 - 0.02 / roof
    damping = 5 + 63.7 * share * (0.67 if 63.7 * share <= 25 else 0.845 - 0.446 * share)
    srv = (2.31 - 0.41 * math.log(damping)) / 1.65
    sra = (3.21 - 0.68 * math.log(damping)) / 2.12
    assert min(sra * 0.6, srv * 0.32 / (PERIOD * math.sqrt(roof / 0.02))) == pytest.approx(
        YIELD_SA, rel=1e-3
    )
    strong = cli(*run, *state, "--ca", "1.2", "--cv", "1.6")
    assert (column(strong, "demand_m"), strong["verdict"]["met"]) == ([None], False)
    assert column(strong, "capacity_pga_g") == pytest.approx(column(found, "capacity_pga_g"), 1e-3)


def test_ntc_gives_the_sismabonus_class(cli, run):
    found = cli(*run, "--limit-set", "ntc2018", *NTC_SLV)
    assert column(found, "return_period_years") == pytest.approx([30.1, 50.3, 474.6, 974.8], 1e-3)
    # Past TC the displacements are equal, so each is in proportion to the ground's acceleration.
    at_slv = n2(0.25 * 2.4 * 0.3 / PERIOD, 0.3)
    rates = [1 / 474.561 / (roof / at_slv) ** (1 / 0.41) for roof in (0.04 / 3, 0.02, 0.075, 0.1)]
    steps = zip([0.1, *rates], rates, (0.035, 0.11, 0.325, 0.65), strict=False)
    pam = sum((high - low) * loss for high, low, loss in steps) + rates[-1]
    rating = found["verdict"]["sismabonus"]
    assert (rating["pam"], rating["is_v"]) == pytest.approx((pam, 0.075 / at_slv), rel=3e-3)
    assert rating["class"] == "A+"


def test_ntc_interpolates_the_sites_table_in_log_log(cli, run):
    table = "30=0.05/2.4/0.3,201=0.15/2.4/0.3,2475=0.4/2.4/0.3"
    found = cli(*run, "--limit-set", "ntc2018", *NTC, "--ntc-site", table, "--use-class", "IV")
    share = math.log(949.12 / 201) / math.log(2475 / 201)
    assert column(found, "demand_pga_g")[2] == pytest.approx(0.15 * (0.4 / 0.15) ** share, 1e-4)
    assert "scaled" not in texts(found, "verdict")


def hazard(path, ordinates, years=(10, 100, 1000, 10_000)):
    """Spectra that go as the cube root of the return period."""
    lines = [",".join(["Period (s)", *(f"{each} years" for each in years)])]
    for period, sa in ordinates.items():
        lines.append(",".join(map(str, [period, *(sa * (y / 475) ** (1 / 3) for y in years)])))
    path.write_text("\n".join(lines))
    return path


SITE = {0: 0.2, 0.1: 0.5, 0.3: 0.5, 0.75: 0.2, 1.5: 0.1}  # a plateau, then 0.15/T


def test_a_code_set_with_a_hazard_is_checked_under_its_uniform_hazard_spectra(cli, run, tmp_path):
    found = cli(*run, "--limit-set", "ec8-3", "--hazard", hazard(tmp_path / "h.csv", SITE))
    demands = [n2(0.3 * factor, 0.3) for factor in (0.780, 1, 1.734)]
    assert column(found, "demand_m") == pytest.approx(demands, rel=2e-3)
    assert column(found, "capacity_pga_g")[1] == pytest.approx(0.2 * 0.075 / demands[1], rel=2e-3)


def test_a_hazard_is_not_extrapolated_for_the_verdict(cli, run, tmp_path):
    words = (*run, "--limit-set", "ec8-3", "--hazard")
    found = cli(*words, hazard(tmp_path / "h.csv", SITE, (10, 100, 1000)))
    assert (found["verdict"]["withheld"], found["verdict"]["met"]) == (["Near Collapse"], None)
    short = cli(*words, hazard(tmp_path / "h.csv", {0: 0.2, 0.1: 0.5, 0.3: 0.5}))
    assert (column(short, "name"), short["verdict"]["met"]) == ([], None)
    assert "not extrapolated" in texts(short, "verdict")


def test_a_threshold_past_the_end_of_the_curve_gives_no_capacity(cli, run):
    found = cli(*run, "--limit", "A=0.1", "--limit-years", "A=475", "--ag", "0.8", *EC8[2:])
    assert column(found, "capacity_m") == pytest.approx([0.1], rel=0.01)
    assert found["verdict"]["met"] is False


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--limit-set", "ec9"), "no set of limit states"),
        (("--limit-set", "ec8-3", "--ag", "0.2"), "Give --ec8-type and --ec8-ground"),
        (("--limit-set", "ec8-3", *EC8, "--ca", "0.2"), "different spectra"),
        (("--limit-set", "ec8-3", "--verdict", "n2"), "needs hazard curves at 3 periods"),
        (EC8, "No limit state has a return period"),
        (("--limit", "A=rule:1"), "has no rule"),
        (("--limit-years", "B=475"), "no limit state 'B'"),
        (("--limit-set", "gem", "--limit-years", "Slight=0", *EC8), "return period of 'Slight'"),
        (("--limit-set", "ntc2018", *NTC, "--ntc-site", "30=.2/2/.3,50=.1/2/.3"), "ag must rise"),
    ],
)
def test_an_incomplete_demand_is_asked_for(refusal, run, words, cause):
    assert cause in refusal(*run, *words)


def test_a_batch_gives_each_verdict(cli, run, tmp_path):
    table = tmp_path / "batch.csv"
    table.write_text(
        "name,file,masses,heights,limit-set,ag,ec8-type,ec8-ground\n"
        "checked,a.csv,100,5,ec8-3,0.2,1,C\nplain,a.csv,100,5,,,,\n"
    )
    cli("batch", table, "--out", tmp_path / "out.csv", "--workers", "1")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["met"] for row in rows[:5]] == ["no", "yes", "yes", "", ""]
    assert float(rows[1]["demand_m"]) == pytest.approx(n2(2.5 * 0.23, 0.6), rel=1e-3)


def test_the_roof_moves_gamma_times_as_far_as_the_oscillator(cli, run):
    mode = ("--gamma", "1.3", "--equivalent-mass", "100")
    found = cli(*run[:2], "--heights", "5", *mode, "--limit-set", "ntc2018", *NTC_SLV)
    assert column(found, "demand_m")[2] == pytest.approx(1.3 * n2(0.36, 0.3), rel=2e-3)


def test_each_code_takes_its_own_period_from_a_cracked_curve(cli, tmp_path):
    """At 0.6 of its peak, this curve has half the stiffness that it starts with."""
    points = [(0.002, 0.2), (0.012, 0.6), (0.02, 1), (0.3, 1), (0.9, 0)]
    state = ("--limit", "A=roof:0.2", "--limit-years", "A=475", "--spectrum-years", "475")
    words = ("run", write(tmp_path / "a.csv", points), *BUILDING, *state, *NTC_SLV)
    assert column(cli(*words), "demand_m") == pytest.approx([n2(0.36, 0.3)], rel=1e-3)
    # ASCE 41's areas balance with a yield at 0.76 of the peak and 0.014 m.
    period = PERIOD * math.sqrt(0.014 / 0.02 / 0.76)
    ratio = 0.18 / period / (0.76 * YIELD_SA)
    factor = (1 + (ratio - 1) / (60 * period**2)) * (1 + ((ratio - 1) / period) ** 2 / 800)
    by_asce = column(cli(*words, "--verdict", "asce41"), "demand_m")
    assert by_asce == pytest.approx([factor * n2(0.36, 0.3) * period / PERIOD], rel=2e-3)


def test_the_case_with_the_least_capacity_governs(cli, run, tmp_path):
    saved = tmp_path / "a.spo2frag"
    cli(*run, "--limit-set", "ec8-3", *EC8, "--case", "Ductile", "--save", saved)
    brittle = write(tmp_path / "b.csv", [(0.01, 0.5), (0.02, 1), (0.0249, 1), (0.0254, 0)])
    found = cli("run", brittle, "--case", "Brittle", "--add-to", saved)
    assert [case["governs"] for case in found["cases"]] == [False, True]
    assert [case["verdict"]["limit_states"][1]["met"] for case in found["cases"]] == [True, False]


def test_a_saved_spectrum_keeps_its_return_period_in_a_stricter_use_class(cli, run, tmp_path):
    cli(*run, "--limit-set", "ntc2018", *NTC_SLV, "--save", tmp_path / "a.spo2frag")
    found = cli("run", tmp_path / "a.spo2frag", "--use-class", "IV")
    assert column(found, "demand_pga_g")[2] == pytest.approx(0.25 * 2**0.41, rel=1e-4)
    fresh = cli(*run, "--limit-set", "ntc2018", *NTC_SLV, "--use-class", "IV")
    assert "those of SLV, at 949 years" in texts(fresh, "verdict")


@pytest.mark.parametrize("roof", [0.25, 0.285, 0.302, 0.33])
def test_the_safety_index_agrees_with_the_verdict_where_soft_soil_saturates(cli, roof):
    table = "475=0.261/2.364/0.347,975=0.334/2.4/0.364,2475=0.452/2.458/0.384"
    site = ("--ntc-site", table, "--ntc-soil", "D", "--ntc-topography", "T1", "--use-class", "IV")
    states = ("--limit", f"SLV=roof:{roof}", "--limit", f"SLC=roof:{roof}")
    found = cli("run", "--example", "rc6", "--limit-set", "ntc2018", *site, *states)
    assert [ratio >= 1 for ratio in column(found, "shaking_ratio")] == column(found, "met")


@pytest.mark.parametrize(
    "option", [("--use-class", "IV"), ("--site-class", "C"), ("--behaviour", "A")]
)
def test_an_option_of_another_code_is_refused(refusal, run, option):
    assert "has no effect" in refusal(*run, "--limit-set", "ec8-3", *EC8, *option)


def test_own_results_beside_a_verdict_are_reported(cli, run, tmp_path):
    saved, own = tmp_path / "a.spo2frag", tmp_path / "own.csv"
    own.write_text(
        "Record,Collapse Sa(0.5) (g)\n" + "".join(f"r{n},{1 + n / 9}\n" for n in range(9))
    )
    cli(*run, "--limit-set", "ec8-3", *EC8, "--save", saved)
    assert "names the measure" in " ".join(cli("fit", own, "--im", "pga")["warnings"])
    cli("fit", own, "--add-to", saved, "--export", tmp_path / "a.xlsx")
    assert [case["governs"] for case in cli("run", saved)["cases"]] == [True, False]
