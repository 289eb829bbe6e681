"""`spo2frag run`: fragility curves from a pushover file or a project."""

import argparse

from spo2frag_app.cli.output import Output
from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.project import Project
from spo2frag_app.jobs.options.delivery import deliver
from spo2frag_app.jobs.options.run import add_run_options, project_from
from spo2frag_app.views import cases, fragility, own_results, risk, verdict
from spo2frag_app.views.content import present
from spo2frag_app.views.tabs import WORKFLOW

add_arguments = add_run_options


def run(arguments: argparse.Namespace) -> Output:
    return output_of(project_from(arguments), arguments)


def output_of(project: Project, arguments: argparse.Namespace) -> Output:
    arguments.save = arguments.save or arguments.add_to
    findings = deliver(project, WORKFLOW, arguments)
    results, summary = findings.found, findings.summary
    builders = [
        fragility.results_table,
        fragility.method_table,
        fragility.comparison_table,
        own_results.fit_table,
        own_results.difference_table,
        risk.risk_table,
        risk.loss_table,
        verdict.verdict_table,
        verdict.sismabonus_table,
        cases.case_table,
    ]
    if project.fragility.scenario_sa is not None:
        builders.append(fragility.damage_table)
    heading = f"{findings.title}: {summary['measure']['name']}, by {METHODS[project.method].phrase}"
    return Output(
        summary,
        [heading, *present(*(build(project, results) for build in builders))],
        findings.found.notices,
    )
