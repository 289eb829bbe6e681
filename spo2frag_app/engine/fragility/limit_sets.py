"""Published sets of limit states. Each rule gives a roof displacement that follows the curve."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Final

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.performance.bilinear import ec8_yield, ntc_bilinear
from spo2frag_app.engine.pushover.fits import Fit
from spo2frag_app.engine.pushover.landmarks import CODE_END
from spo2frag_app.engine.tables import published_row, published_rows

DAMAGE_NAMES = ("Slight", "Moderate", "Extensive", "Complete")
NTC: Final = "ntc2018"
ULTIMATE = "Du is at a 20% loss of strength, or at the curve's end if that comes first."


@dataclass(frozen=True)
class Rule:
    """The roof displacement is of_yield Dy + of_ultimate Du + of_height H."""

    name: str
    formula: str
    of_yield: float = 0.0
    of_ultimate: float = 0.0
    of_height: float = 0.0
    return_period: float | None = None
    probability: float | None = None  # of being exceeded in the reference period, in NTC 2018
    loss_ratio: float | None = None


@dataclass(frozen=True)
class LimitSet:
    title: str
    standing: str  # how the rules are read here, and how far they were checked
    rules: tuple[Rule, ...]
    yielding: Callable[[Fit], float] = lambda fit: fit.backbone.yield_displacement


def ultimate(fit: Fit) -> float:
    """Returns Du in m: at a 20% loss of strength, or where the curve or its backbone ends first."""
    return min(fit.curve.roof_losing(1 - CODE_END) or float(fit.curve.roof[-1]), end_of(fit))


def end_of(fit: Fit) -> float:
    """Returns the roof displacement, in m, past which nothing is known to stand."""
    return min(float(fit.curve.roof[-1]), fit.backbone.corners()["end"][0])


def _ec8(title: str, reading: str, damage: Rule, near_collapse: Rule) -> LimitSet:
    return LimitSet(
        title,
        "Recalled, not checked against EN 1998-3: these are global rules for masonry, and the code "
        f"checks concrete member by member. {reading} We could not settle which is right. Dy is "
        "the yield of the elastic-plastic curve. The 475 and 2,475 years were seen in one source; "
        f"a national annex may change them. {ULTIMATE}",
        (Rule("Damage Limitation", "Dy", 1, return_period=225), damage, near_collapse),
        lambda fit: ec8_yield(fit.curve),
    )


def _ntc_rule(name: str, formula: str, of_yield: float, of_ultimate: float) -> Rule:
    row = published_row("ntc2018_limit_states", state=name)
    return Rule(
        name,
        formula,
        of_yield,
        of_ultimate,
        probability=float(row["probability_in_vr"]),
        loss_ratio=float(row["sismabonus_loss_ratio"]),
    )


def _hazus(row: dict[str, str]) -> LimitSet:
    drifts = {name: float(row[f"drift_ratio_{name.lower()}"]) for name in DAMAGE_NAMES}
    return LimitSet(
        f"HAZUS {row['type']}, {row['design_level']} code",
        "HAZUS's drifts stand for a whole class. Its medians are drift × α2 × roof height, so they "
        "are taken here as drifts of the roof, at the height H.",
        tuple(Rule(name, f"{100 * d:.3g}% of H", of_height=d) for name, d in drifts.items()),
    )


@cache
def limit_sets() -> dict[str, LimitSet]:
    """Returns the sets by the names that `--limit-set` takes."""
    backbone = f"Ours: Dy is the yield of the fitted backbone. {ULTIMATE}"
    codes = {
        "ec8-3": _ec8(
            "EN 1998-3",
            "Near Collapse is at a 20% loss of strength here; another reading puts Significant "
            "Damage there.",
            Rule("Significant Damage", "3/4 Du", 0, 3 / 4, return_period=475),
            Rule("Near Collapse", "Du", 0, 1, return_period=2475),
        ),
        "ec8-3-sd": _ec8(
            "EN 1998-3, with SD at the 20% loss",
            "Significant Damage is at a 20% loss of strength here; the common, safer reading puts "
            "Near Collapse there.",
            Rule("Significant Damage", "Du", 0, 1, return_period=475),
            Rule("Near Collapse", "4/3 Du", 0, 4 / 3, return_period=2475),
        ),
        NTC: LimitSet(
            "NTC 2018",
            "Second-hand, from Nafeh and O'Reilly (2023). As we recall, these are the Circolare's "
            "global rules for masonry, and frames are checked member by member. Dy is the yield of "
            f"its bilinear curve, also recalled. {ULTIMATE} The loss ratios are those of "
            "Sismabonus.",
            (
                _ntc_rule("SLO", "2/3 Dy", 2 / 3, 0),
                _ntc_rule("SLD", "Dy", 1, 0),
                _ntc_rule("SLV", "3/4 Du", 0, 3 / 4),
                _ntc_rule("SLC", "Du", 0, 1),
            ),
            lambda fit: float(ntc_bilinear(fit.curve).roof[1]),
        ),
        "risk-ue": LimitSet(
            "Risk-UE",
            f"Recalled, as used in Barcelona, and not checked against the report. {backbone}",
            (
                Rule("Slight", "0.7 Dy", 0.7),
                Rule("Moderate", "Dy", 1),
                Rule("Extensive", "Dy + 0.25 (Du - Dy)", 0.75, 0.25),
                Rule("Complete", "Du", 0, 1),
            ),
        ),
        "gem": LimitSet(
            "GEM and ESRM20",
            f"As in GEM's Vulnerability Modeller's Toolkit. {backbone}",
            (
                Rule("Slight", "0.75 Dy", 0.75),
                Rule("Moderate", "0.5 Dy + 0.33 Du", 0.5, 0.33),
                Rule("Extensive", "0.25 Dy + 0.67 Du", 0.25, 0.67),
                Rule("Complete", "Du", 0, 1),
            ),
        ),
    }
    return codes | {
        f"hazus:{row['type']}:{row['design_level']}": _hazus(row)
        for row in published_rows("hazus_fragility_sd")
        if row["permitted"] == "1"
    }


def set_name(text: str) -> str:
    """Returns the set's own name, whatever the case. A HAZUS class needs no `hazus:` before it."""
    names = {name.casefold(): name for name in limit_sets()}
    key = text.strip().casefold()
    if found := names.get(key) or names.get(f"hazus:{key}"):
        return found
    codes = ", ".join(name for name in names if not name.startswith("hazus"))
    raise InputError(
        f"'{text}' is no set of limit states. There are {codes}, and a HAZUS class with its design "
        "level, as in hazus:C1M:moderate.",
        "--limit-set",
    )


def rule_named(rule: str) -> tuple[LimitSet, Rule]:
    """Returns the set and the rule that a name such as `ntc2018/SLV` stands for."""
    name, _, state = rule.partition("/")
    known = limit_sets()[set_name(name)]
    for each in known.rules:
        if each.name == state:
            return known, each
    raise InputError(f"{known.title} has no limit state '{state}'.", "--limit-set")


def roof_by_rule(rule: str, fit: Fit, height: float) -> float:
    """Returns the roof displacement, in m, at which the rule puts its state."""
    known, own = rule_named(rule)
    return (
        own.of_yield * known.yielding(fit)
        + own.of_ultimate * ultimate(fit)
        + own.of_height * height
    )
