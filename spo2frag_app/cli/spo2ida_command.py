"""`spo2frag spo2ida`: the fractile IDA curves of one normalised backbone."""

import argparse
from dataclasses import replace
from typing import get_args

import numpy as np

from spo2frag_app.cli.output import Output
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.ida.fitted_range import (
    backbone_within_range,
    overshoot_notices,
    plateau_notices,
)
from spo2frag_app.engine.ida.fractiles import Hysteresis
from spo2frag_app.engine.ida.spo2ida import Spo2ida
from spo2frag_app.engine.notices import in_step
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.pushover.backbone import BACKBONE_PARAMETERS, Backbone
from spo2frag_app.engine.units import SECONDS
from spo2frag_app.jobs.options.words import hysteresis, number, numbers
from spo2frag_app.views.content import column_table

PERIOD = Parameter(
    "The period", "Period of the oscillator.", SECONDS, 0, 1000, above_low=True, option="--period"
)
DUCTILITY = Parameter(
    "A ductility", "Ductilities at which R is wanted.", low=0, option="--ductility"
)
_NAMES = {
    "hardening": "hardening",
    "capping": "capping_ductility",
    "softening": "softening",
    "residual": "residual",
    "fracture": "fracture_ductility",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--period", type=number, required=True, metavar="S", help=PERIOD.meaning)
    for option, name in _NAMES.items():
        parser.add_argument(
            f"--{option}",
            type=number,
            required=option == "fracture",
            metavar="X",
            help=BACKBONE_PARAMETERS[name].meaning,
        )
    parser.add_argument(
        "--hysteresis", type=hysteresis, choices=get_args(Hysteresis), default="pinching"
    )
    parser.add_argument(
        "--ductility", type=numbers, required=True, metavar="X,X", help=DUCTILITY.meaning
    )


def run(arguments: argparse.Namespace) -> Output:
    values = {name: getattr(arguments, option) or 0.0 for option, name in _NAMES.items()}
    if arguments.capping is None:
        values["capping_ductility"] = arguments.fracture
    elif arguments.softening is None and arguments.capping < arguments.fracture:
        raise InputError(
            "The backbone goes on past its capping point, so give its softening slope.",
            "--softening",
        )
    for option, name in _NAMES.items():
        replace(BACKBONE_PARAMETERS[name], option=f"--{option}").check(values[name])
    ranged = backbone_within_range(
        Backbone(1.0, 1.0, **values).checked(), PERIOD.check(arguments.period)
    )
    ductility = np.array([DUCTILITY.check(value) for value in arguments.ductility])
    ratios = Spo2ida(ranged.used, arguments.hysteresis).strength_ratios(ductility)[:, 0]
    columns = dict(zip(("r16", "r50", "r84"), ratios, strict=True))
    return Output(
        {key: column.tolist() for key, column in columns.items()},
        [column_table("Strength ratios", {"ductility": ductility, **columns})],
        in_step(
            "ida",
            ranged.notices()
            + plateau_notices(ranged.used, arguments.hysteresis)
            + overshoot_notices(ductility, ratios[1]),
        ),
    )
