"""Hazards as people type them give the rates of the same return periods, or a clear refusal."""

import pytest

from tests.cli.test_verdict import G, run, texts  # noqa: F401

# ruff: noqa: F811

UNITS_BELOW = "Period (s),100 years,1000 years\ns,m/s2,m/s2\n0.2,{},{}\n1,{},{}"
UNITS_BESIDE = "Period (s),100 yr (m/s2),1000 yr (m/s2)\n0.2,{},{}\n1,{},{}"


@pytest.mark.parametrize("layout", [UNITS_BELOW, UNITS_BESIDE])
@pytest.mark.parametrize("more", [(), ("--hazard-years", "50")])
def test_spectra_keep_their_units_and_return_periods(cli, run, tmp_path, layout, more):
    (tmp_path / "h.csv").write_text(layout.format(*(G * sa for sa in (0.2, 0.5, 0.2, 0.5))))
    found = cli(*run, "--hazard", tmp_path / "h.csv", *more)["limit_states"][-1]
    typed = cli(*run, "--return-periods", "100=0.2,1000=0.5")["limit_states"][-1]
    assert found["annual_rate"] == pytest.approx(typed["annual_rate"])


def test_columns_may_be_headed_by_their_periods_alone(cli, run, tmp_path):
    (tmp_path / "h.csv").write_text("Sa (g);T = 0,2 s;T = 1 s\n0,2;0,01;0,01\n0,5;0,001;0,001")
    found = cli(*run, "--hazard", tmp_path / "h.csv", "--hazard-kind", "rate")["limit_states"][-1]
    typed = cli(*run, "--return-periods", "100=0.2,1000=0.5")["limit_states"][-1]
    assert found["annual_rate"] == pytest.approx(typed["annual_rate"])


def test_a_hazard_in_another_unit_or_kind_is_doubted(cli, run, tmp_path):
    assert "Check that it is in g" in texts(cli(*run, "--return-periods", "100=3,475=6"), "risk")
    (tmp_path / "h.csv").write_text("Sa(0.5) (g),Annual rate\n0.2,0.01\n0.5,0.001")
    found = cli(*run, "--hazard", tmp_path / "h.csv", "--hazard-years", "50")
    assert "you chose probabilities in 50 years" in texts(found, "risk")


@pytest.mark.parametrize(
    "text",
    [
        "Sa (g),Rate SA（0.2）,Rate SA（1.0）\n0.2 g,0.01,0.01\n0.5 g,0.001,0.001\n1.25 "
        "g,0.0001,0.0001",
        "Period (s),100 years,1000 years,Remark\n0.2,0.2,0.5,peak\n1,0.2,0.5,",
    ],
)
def test_a_hazard_may_be_typed_untidily(cli, run, tmp_path, text):
    (tmp_path / "h.csv").write_text(text, encoding="utf-8")
    found = cli(*run, "--hazard", tmp_path / "h.csv")["limit_states"][-1]
    typed = cli(*run, "--return-periods", "100=0.2,1000=0.5")["limit_states"][-1]
    assert found["annual_rate"] == pytest.approx(typed["annual_rate"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Period (s),100 years,1000 years", "no table of numbers"),
        (
            "Sa(0.5),Annual rate\n2 m/s2,0.01\n5 m/s2,0.001\n9 m/s2,0.0001",
            "Put that unit in its column's header",
        ),
    ],
)
def test_a_hazard_that_cannot_be_read_says_why(refusal, run, tmp_path, text, cause):
    (tmp_path / "h.csv").write_text(text)
    assert cause in refusal(*run, "--hazard", tmp_path / "h.csv")
