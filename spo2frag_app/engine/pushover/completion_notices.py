"""What the user should know about a completed curve. Its assumptions share one check."""

from dataclasses import replace

from spo2frag_app.engine.notices import Notice, Remedy, check, note
from spo2frag_app.engine.pushover.completion import (
    NEAR_PEAK,
    Completion,
    CompletionSettings,
    StructuralSystem,
)
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.fit_notices import MUCH_LEFT, SOME_LEFT

INFILLS_GONE = 0.5  # of the peak: above this, the bare frame may not have been reached
STOPPED = Remedy("It was stopped", "completion.curve_end", "stopped")


def floor_notices(
    done: Completion, system: StructuralSystem, settings: CompletionSettings
) -> list[Notice]:
    """Returns what was assumed about the floors."""
    if not done.floors_of:
        if settings.soft_storey is None:
            return []
        return [note("The soft storey is not used: it serves only to add floors to a curve.")]
    text = f"The curve has the roof only, so the floors are assumed: those of {done.floors_of}."
    if settings.soft_storey is None and system != "wall":
        text += " Name another structural system, or a soft storey, if it has one."
    notices = [check(text)]
    if done.estimated_t2:
        notices.append(
            note(
                f"T2 was estimated as {done.estimated_t2:.3g} s, from T1 and the structural system."
            )
        )
    return notices


def ending_notices(
    analysed: PushoverCurve,
    done: Completion,
    system: StructuralSystem,
    settings: CompletionSettings,
    other_collapse: float | None,
) -> list[Notice]:
    """Returns how the end was taken, with the collapse median (g) under the other answer."""
    left = analysed.shear[-1] / analysed.peak_shear
    if done.continued_from:
        text = (
            f"The analysis was stopped with {left:.0%} of the peak strength left. The curve was "
            f"continued on its last slope, {done.curve.roof[-1] / done.continued_from - 1:.0%} "
            "further, and collapse rests on that."
        )
        if other_collapse:
            text += (
                " If the building fails where the curve ends, the collapse median is "
                f"{other_collapse:.3g} g."
            )
        if system == "infilled_frame" and left > INFILLS_GONE:
            text += " What the bare frame carries once its infills fail is not seen: push further."
        return [check(text)]
    if settings.curve_end == "stopped":
        if left < NEAR_PEAK:
            return [note("The curve already ends in a loss of its strength, so no end was added.")]
        return [
            check(
                "The curve was stopped before it began to fall, so it cannot be continued, and "
                "the results near its end are too low. Push the model further."
            )
        ]
    if left < SOME_LEFT or (left >= NEAR_PEAK and settings.curve_end is None):
        return []
    text = (
        f"The pushover ends with {left:.0%} of its peak strength left, and the building is taken "
        "to fail there."
    )
    if other_collapse:
        text += f" If the analysis was only stopped, the collapse median is {other_collapse:.3g} g."
    if settings.curve_end is None and left >= MUCH_LEFT:
        return [replace(check(f"{text} Say which it is."), remedy=STOPPED)]
    return [note(text)]


def as_one_check(notices: list[Notice]) -> list[Notice]:
    """Returns the notices with their checks joined, so that they are confirmed together."""
    checks = [notice for notice in notices if notice.level == "check"]
    if not checks:
        return notices
    joined = replace(checks[-1], text=" ".join(notice.text for notice in checks))
    return [joined, *(notice for notice in notices if notice.level != "check")]
