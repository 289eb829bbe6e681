"""The options that give limit states."""

import argparse
from dataclasses import replace

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.limit_states import LimitState, ThresholdBasis, states_of_set
from spo2frag_app.jobs.options.words import named, named_number, number, option

_BASES: dict[str, ThresholdBasis] = {
    "": "drift",
    "ductility": "ductility",
    "loss": "strength_loss",
    "roof": "displacement",
    "rule": "rule",
}


def limit_state(text: str) -> LimitState:
    name, value = named(text)
    value, _, dispersion = value.partition("~")
    basis, _, threshold = value.rpartition(":")
    if basis not in _BASES:
        raise argparse.ArgumentTypeError(f"'{basis}' is none of ductility, loss, roof and rule")
    try:
        return LimitState(name, number(threshold), _BASES[basis], number(dispersion or "0"))
    except argparse.ArgumentTypeError as error:
        raise argparse.ArgumentTypeError(
            f"for the threshold of '{name}', {error}; write it as {name}=0.01"
        ) from error


LIMIT_OPTIONS = [
    option(
        "--limit",
        "a drift ratio, or ductility:2, loss:0.2 or roof:0.3; add ~0.3 for a random threshold; "
        "may be repeated. With a set, it overrides the state of that name, and rule:0.9 scales it",
        limit_state,
        "NAME=0.01",
        repeats=True,
    ),
    option(
        "--limit-set",
        "thresholds that follow the curve: ec8-3, ec8-3-sd, ntc2018 (global rules for masonry, "
        "recalled or second-hand), risk-ue (recalled), gem, or a class such as hazus:C1M:moderate",
        metavar="NAME",
    ),
    option(
        "--limit-years",
        "the return period at which the verdict checks a state; may be repeated",
        named_number,
        "NAME=475",
        repeats=True,
    ),
]


def limit_states_from(
    arguments: argparse.Namespace, current: tuple[LimitState, ...]
) -> tuple[LimitState, ...]:
    states = list(arguments.limit or current)
    if arguments.limit_set:
        states = list(states_of_set(arguments.limit_set))
        for own in arguments.limit:
            if (place := _place(states, own.name)) is None:
                states.append(own)
            else:
                given = {name: getattr(own, name) for name in ("threshold", "basis", "dispersion")}
                states[place] = replace(states[place], **given)
    for name, years in arguments.limit_years:
        if (place := _place(states, name)) is None:
            known = ", ".join(state.name for state in states)
            raise InputError(
                f"There is no limit state '{name}'. There are {known}.", "--limit-years"
            )
        states[place] = replace(states[place], return_period=years)
    for state in states:
        if state.basis == "rule" and not state.rule:
            raise InputError(f"'{state.name}' is of no set, so it has no rule.", "--limit-set")
    return tuple(states)


def _place(states: list[LimitState], name: str) -> int | None:
    """A set's state answers to its initials too, as NC does for Near Collapse."""
    for place, state in enumerate(states):
        names = [state.name]
        if state.rule and " " in state.name:
            names.append("".join(word[0] for word in state.name.split()))
        if name.casefold() in map(str.casefold, names):
            return place
    return None
