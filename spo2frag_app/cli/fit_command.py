"""`spo2frag fit`: fragility curves from the user's own dynamic results."""

import argparse

from spo2frag_app.cli.output import Output
from spo2frag_app.cli.run_command import output_of
from spo2frag_app.jobs.options.fit import add_fit_options, project_from

add_arguments = add_fit_options


def run(arguments: argparse.Namespace) -> Output:
    return output_of(project_from(arguments), arguments)
