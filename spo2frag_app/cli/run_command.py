"""`spo2frag run`: fragility curves from a pushover file or a project."""

import argparse

from spo2frag_app.cli.output import Output
from spo2frag_app.engine.results import Results
from spo2frag_app.files.options.delivery import deliver
from spo2frag_app.files.options.run import add_run_options, project_from
from spo2frag_app.plots import fragility, risk
from spo2frag_app.plots.content import present
from spo2frag_app.plots.workflow import METHOD_NAMES

add_arguments = add_run_options


def run(arguments: argparse.Namespace) -> Output:
    project = project_from(arguments)
    findings = deliver(project, "workflow", arguments)
    results, summary = findings.found, findings.summary
    assert isinstance(results, Results)
    builders = [
        fragility.results_table,
        fragility.method_table,
        fragility.comparison_table,
        risk.risk_table,
        risk.loss_table,
    ]
    builders += [fragility.damage_table] * (project.fragility.scenario_sa is not None)
    heading = (
        f"{findings.title}: Sa at T* = {summary['period_s']:.4g} s, by "
        f"{METHOD_NAMES[project.method]}"
    )
    return Output(
        summary,
        [heading, *present(*(build(project, results) for build in builders))],
        findings.notices,
    )
