"""Results as JSON values, in kN, m, t, s and g. Scripts rely on these keys."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from spo2frag_app.engine.case_comparison import ranking
from spo2frag_app.engine.cases import cases_of
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.bootstrap import beta_interval, median_interval, median_range
from spo2frag_app.engine.imstar.counting import CountedCurve
from spo2frag_app.engine.imstar.study import Study
from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.motions.measure import NAME_IT, IntensityMeasure
from spo2frag_app.engine.notices import Notice
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import CaseResults, Results, needed
from spo2frag_app.engine.typology.assessment import Assessment
from spo2frag_app.engine.typology.breakdown import TRAITS, Breakdown, by_trait
from spo2frag_app.engine.typology.damage import ClassDamage
from spo2frag_app.engine.typology.stock import Stock
from spo2frag_app.engine.values import Array
from spo2frag_app.views import own_results

Summary = dict[str, Any]


@dataclass(frozen=True)
class FragilityFunction:
    name: str
    measure: IntensityMeasure
    states: tuple[tuple[str, float, float], ...]  # name, median and beta, mildest first

    def __post_init__(self) -> None:
        for state, _, beta in self.states:
            if beta < 1e-6:
                raise InputError(
                    f"'{state}' has a β of 0, and risk engines need a dispersion. Turn on the "
                    "variability at yield."
                )


def fragility_function(name: str, results: Results) -> FragilityFunction:
    fragility = needed(results.fragility)
    if not fragility.one_building:
        raise InputError("A risk engine takes the curves of one case. Choose one.", "--curve")
    if not fragility.measure.named:
        raise InputError(f"{NAME_IT}, for a risk engine.", "--im")
    states = tuple((c.name, c.median, c.beta) for c in fragility.by_severity)
    return FragilityFunction(name, fragility.measure, states)


def notice_summary(notices: Sequence[Notice]) -> Summary:
    return {
        "notices": [{"level": n.level, "step": n.step, "text": n.text} for n in notices],
        "warnings": [notice.text for notice in notices],
    }


def measure_summary(measure: IntensityMeasure) -> Summary:
    return {"name": measure.label, "im": measure.spelling, "periods_s": measure.periods.tolist()}


def _second_opinion(project: Project, results: Results) -> Summary | None:
    if results.second is None:
        return None
    states = [{"name": c.name, "median_g": c.median, "beta": c.beta} for c in results.second.curves]
    return {"method": METHODS[project.method].beside, "limit_states": states}


def _states(results: Results) -> list[Summary]:
    fragility, risk = results.fragility, results.risk
    if fragility is None:
        return []
    return [
        {
            "name": curve.name,
            "median_g": curve.median,
            "beta": curve.beta,
            "annual_rate": risk.states[index].annual_rate if risk else None,
            "drift": curve.threshold.known_drift,
            "capped": curve.capped,
            "median_interval_g": median_interval(curve, fragility.sample_size),
            "median_range_g": median_range(curve, fragility.sample_size),
            "beta_interval": beta_interval(curve, fragility.sample_size),
            "annual_rate_interval": risk.states[index].interval if risk else None,
        }
        for index, curve in enumerate(fragility.curves)
    ]


def _verdict(results: Results) -> Summary | None:
    if (verdict := results.verdict) is None:
        return None
    states = [
        {
            "name": each.state.name,
            "return_period_years": each.return_period,
            "demand_m": each.demand.roof,
            "capacity_m": each.capacity,
            "ratio": each.ratio,
            "met": each.met,
            "demand_pga_g": each.pga,
            "capacity_pga_g": each.reaching_pga,
            "shaking_ratio": each.shaking_ratio,
            "sa_g": each.sa,
            "probability": each.probability,
        }
        for each in verdict.checks
    ]
    rating = verdict.sismabonus
    return {
        "met": verdict.met,
        "procedure": verdict.building.procedure,
        "shaking": verdict.shaking.description,
        "limit_states": states,
        "withheld": list(verdict.withheld),
        "sismabonus": rating
        and {"pam": rating.pam, "is_v": rating.safety_index, "class": rating.risk_class},
    }


def _cases(project: Project, results: Results) -> list[Summary]:
    ranked = ranking(results.cases)
    governing = [own.of for own in ranked.governing.values()] if ranked else []
    return [
        {
            "name": each.case.name,
            "group": each.case.group,
            "governs": each in governing or not results.cases,
            "period_s": each.results.oscillator.period if each.results.oscillator else None,
            "measure": measure_summary(each.results.fragility.measure)
            if each.results.fragility
            else None,
            "limit_states": _states(each.results),
            "annual_loss_ratio": each.results.risk.annual_loss if each.results.risk else None,
            "verdict": _verdict(each.results),
            "error": str(each.results.problem) if each.results.problem else None,
            "notices": notice_summary(each.results.notices)["notices"],
        }
        for each in results.cases or [CaseResults(cases_of(project)[0], project, results)]
    ]


def workflow_summary(project: Project, results: Results) -> Summary:
    fragility = needed(results.fragility)
    oscillator, fit = results.oscillator, results.fit
    risk = results.risk
    return {
        "period_s": results.period,
        "limit_states": _states(results),
        "cases": _cases(project, results),
        "measure": measure_summary(fragility.measure),
        "method": project.method,
        "drift_measure": results.profile.measure if results.profile else None,
        "yield_sa_g": oscillator.yield_sa if oscillator else None,
        "gamma": oscillator.properties.gamma if oscillator else None,
        "backbone": asdict(fit.backbone) if fit else None,
        "misfit": fit.misfit if fit else None,
        "own_results": own_results.summary(results),
        "verdict": _verdict(results),
        "second_opinion": _second_opinion(project, results),
        "annual_loss_ratio": risk.annual_loss if risk else None,
    }


def _fit(curve: CountedCurve | None) -> Summary | None:
    return {"median": curve.fit[0], "beta": curve.fit[1]} if curve and curve.fit else None


def study_summary(project: Project, study: Study) -> Summary:
    """The first measure's lists also stand at the top."""
    measures = [
        {
            "name": measure.name,
            "im_star": measure.starred.tolist(),
            "correlation_before": measure.correlation_before.tolist(),
            "correlation_after": measure.correlation_after.tolist(),
            "fit_before": _fit(measure.curve),
            "fit_after": _fit(measure.starred_curve),
        }
        for measure in study.measures
    ]
    first = {
        key: measures[0][key] for key in ("im_star", "correlation_before", "correlation_after")
    }
    return {
        **first,
        "demands": study.names,
        "demand": study.names[study.shown],
        "limit": study.limit,
        "measures": measures,
        "t1_s": study.first_mode.period if study.first_mode else None,
        "t1_direction": (study.first_mode.direction or None) if study.first_mode else None,
    }


def _listed(values: Array | None) -> list[float] | None:
    return None if values is None else values.tolist()


def _class_summary(damage: ClassDamage) -> Summary:
    return {
        "name": damage.building.name,
        "capacity_curve": damage.capacity_used,
        "assessed_on": damage.basis,
        "sd_m": damage.point.sd,
        "sa_g": damage.point.sa,
        "base_shear_kn": damage.base_shear,
        "roof_displacement_m": damage.roof,
        "exceedance": _listed(damage.exceedance),
        "damage_states": _listed(damage.states),
    }


def typology_summary(project: Project, assessment: Assessment) -> Summary:
    summary = _class_summary(assessment.damage)
    if assessment.stock:
        summary |= stock_summary(assessment.stock)
    if assessment.groups:
        summary |= {"grouped_by": assessment.groups.by, "groups": _groups(assessment.groups)}
    return summary


def _groups(breakdown: Breakdown) -> list[Summary]:
    return [
        {
            "name": label,
            "buildings": sum(counts),
            "buildings_by_state": counts[:-2],
            "buildings_without_point": counts[-2],
            "buildings_unclassified": counts[-1],
        }
        for label, counts in zip(breakdown.labels, breakdown.buildings.tolist(), strict=True)
    ]


def stock_summary(stock: Stock) -> Summary:
    return {
        "buildings": stock.total,
        "buildings_unclassified": stock.unclassified_count,
        "buildings_by_state": stock.buildings[:-1].tolist(),
        "buildings_without_point": float(stock.buildings[-1]),
        "collapses": stock.collapses,
        "repair_cost": sum(share.repair_cost for share in stock.shares)
        if any(share.value for share in stock.shares)
        else None,
        "classes": [
            _class_summary(share.damage) | {"buildings": share.count} for share in stock.shares
        ],
        **{f"by_{trait}": _groups(by_trait(stock, trait)) for trait in TRAITS},
        "mapping": [
            {"text": each.text, "class": each.name or None, "buildings": each.count}
            for each in stock.sorting.mapped
        ],
        "unclassified": [
            {"row": row.place, "id": row.id, "buildings": row.count, "reason": row.reason}
            for row in stock.unclassified
        ],
    }
