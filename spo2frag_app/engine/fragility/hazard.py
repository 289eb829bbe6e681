"""A site's hazard curve: the annual rate at which each Sa is exceeded."""

import re
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.notices import Notice, Noticing, check, note, unsafe
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.units import ACCELERATION, Dimension, Unit
from spo2frag_app.engine.values import Array, ArrayValue
from spo2frag_app.engine.words import plain_words

HazardKind: TypeAlias = Literal["rate", "probability"]
YEARS = Dimension(Unit("years"))
WINDOW = Parameter(
    "Probability in",
    "The time that the file's probabilities refer to.",
    YEARS,
    0.01,
    1e5,
    option="--hazard-years",
)
RETURN_PERIOD = Parameter(
    "Return period", "Mean time between exceedances.", YEARS, 0.01, 1e9, option="--return-periods"
)
HAZARD_SA = Parameter(
    "Sa",
    "The intensity with that return period.",
    ACCELERATION,
    1e-5,
    50,
    option="--return-periods",
)
FROM_RETURN_PERIODS = "return periods"
DESIGN_RATE, HIGHEST_DESIGN_SA = (
    1 / 475,
    5.0,
)  # ours: over twice the peak of the sample for Wellington
WOBBLE = 1e-5  # printed rates may rise in their last digit
SUM_TOLERANCE = 0.01  # a total and its sources may be printed to three digits
TOTAL_WORDS = re.compile(r"\b(tot|total[ei]?|sum|somma|somme|suma|combined|all sources|gesamt)\b")
_SOURCE_WORDS = re.compile(
    r"\b(sources?|faults?|background|grid(ded)?|area|slab|intraslab|interface|subduction|crustal)\b"
)


@dataclass(frozen=True, eq=False)
class HazardTable(ArrayValue):
    """Hazard curves as their file has them."""

    source: str
    levels: Array  # g
    values: Array  # (sites, levels)
    sites: tuple[str, ...]
    measure: str = ""  # as the file names it, such as SA(1.0)
    kind: HazardKind | None = None  # None: the file does not say, and the user must
    years: float | None = None
    site: int | None = None  # None: not chosen, so the total, or else the first
    notes: tuple[str, ...] = ()  # on what the file holds beside these curves
    stated: str = ""  # what the file says that its values are, as `meaning` words it

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.values.shape != (len(self.sites), self.levels.size) or not 0 <= (
            self.site or 0
        ) < len(self.sites):
            raise InputError(f"{self.source} needs one value for each site and level.")


@dataclass(frozen=True)
class HazardPoint:
    return_period: float | None = None
    sa: float | None = None


@dataclass(frozen=True, eq=False)
class HazardCurve(Noticing):
    description: str
    sa: Array
    rate: Array
    zero_at: float | None = None  # the first level at which the file gives no hazard
    notices: tuple[Notice, ...] = ()

    def rate_at(self, log_sa: Array) -> Array:
        """Returns the annual rate at each ln Sa: log-log between the points, held below the first.

        Ours: past the last point the last slope goes on, up to where the file says zero.
        """
        x, y = np.log(self.sa), np.log(self.rate)
        slope = min((y[-1] - y[-2]) / (x[-1] - x[-2]), -1.0)
        rates = np.exp(np.interp(log_sa, x, y) + slope * np.maximum(log_sa - x[-1], 0))
        return (
            rates if self.zero_at is None else np.where(log_sa < np.log(self.zero_at), rates, 0.0)
        )

    def sa_at(self, rates: ArrayLike) -> Array:
        """Returns the Sa (g) with each annual rate, in log-log; NaN outside the curve's range."""
        # Where a rate holds over several levels, the highest of them is the one that is exceeded.
        known, first = np.unique(self.rate[::-1], return_index=True)
        levels = np.log(self.sa[::-1][first])
        return np.exp(np.interp(np.log(rates), np.log(known), levels, np.nan, np.nan))


def meaning(kind: HazardKind | None, years: float | None) -> str:
    """Returns what a table's values are, or no text where that is not wholly known."""
    if kind == "rate":
        return "annual rates"
    if kind is None or years is None:
        return ""
    return "annual probabilities" if years == 1 else f"probabilities in {years:g} years"


def curve_from_table(table: HazardTable) -> HazardCurve:
    """Returns annual rates against Sa in g. A probability p in t years is -ln(1 - p)/t."""
    if table.stated == FROM_RETURN_PERIODS:  # the reader worked these rates out
        table = replace(table, kind="rate")
    levels = table.levels
    name, values, notices = _chosen_curve(table)
    if table.kind is None:
        raise MissingInputError(
            f"{table.source} does not say whether it holds annual rates, or probabilities in "
            "some number of years. Say which.",
            "--hazard-kind rate, or --hazard-years",
        )
    if not (values >= 0).all() or not (levels > 0).all():
        raise InputError(f"{table.source} has a negative value, or a level that is not above zero.")
    notices += tuple(map(check, table.notes))
    description = meaning(table.kind, table.years)
    if table.stated not in ("", FROM_RETURN_PERIODS, description):
        text = f"{table.source} was found to hold {table.stated}, but you chose {description}."
        notices += (check(text),)
    if table.kind == "probability":
        if table.years is None:
            raise MissingInputError(
                f"Give the years that the probabilities in {table.source} refer to.", WINDOW.option
            )
        if values.max() > 1:
            raise InputError(
                f"{table.source} has values above 1, so they are no probabilities.", "--hazard-kind"
            )
        if certain := int((values == 1).sum()):
            notices += (
                note(
                    f"{certain} levels of the hazard curve have a probability of 1, which gives no "
                    "rate, and were left out."
                ),
            )
        levels, values = (
            levels[values < 1],
            -np.log1p(-values[values < 1]) / WINDOW.check(table.years),
        )
    source = f"{table.source}, {name}" if len(table.sites) > 1 else table.source
    return _checked(f"{source}, {description}", levels, values, notices)


def _chosen_curve(table: HazardTable) -> tuple[str, Array, tuple[Notice, ...]]:
    """The curve's name and values, and how it was chosen where the user did not choose."""
    sites, values = table.sites, table.values
    if table.site is not None or len(sites) == 1:
        return sites[table.site or 0], values[table.site or 0], ()
    totals = [i for i, name in enumerate(sites) if TOTAL_WORDS.search(plain_words(name))]
    totals = totals or _sums_of_the_rest(values)
    if len(totals) == 1:
        name = sites[totals[0]]
        text = f"Of the hazard's {len(sites)} curves, the total, '{name}', was taken."
        return name, values[totals[0]], (note(text),)
    if not totals and _are_sources(sites):
        text = (
            f"The hazard seems to list sources apart, with no total, so these were added up: "
            f"{'; '.join(sites[:8])}. If they are sites, choose one."
        )
        if table.kind == "probability":
            return "all sources", 1 - np.prod(1 - values, axis=0), (check(text),)
        return "all sources", values.sum(axis=0), (check(text),)
    first = totals[0] if totals else 0
    text = (
        f"The hazard has {len(sites)} sites or curves. None was chosen, so '{sites[first]}' "
        "was taken. Choose the one for this building."
    )
    return sites[first], values[first], (check(text),)


def _sums_of_the_rest(values: Array) -> list[int]:
    if len(values) < 3:
        return []
    rest = values.sum(axis=0) - values
    return np.flatnonzero(np.isclose(values, rest, SUM_TOLERANCE, 0).all(axis=1)).tolist()


def _are_sources(names: tuple[str, ...]) -> bool:
    """Each name is a source's. 'Near fault' and 'Far from fault' are sites."""
    kinds = [_SOURCE_WORDS.findall(plain_words(name)) for name in names]
    if not all(kinds):
        return False
    words = {found[0][0] for found in kinds}
    return len(words) > 1 or words == {"source"}


def curve_from_points(points: tuple[HazardPoint, ...]) -> HazardCurve:
    """Returns annual rates against Sa in g: one over each return period."""
    pairs = []
    for row, point in enumerate(points, 1):
        if point.return_period is None or point.sa is None:
            raise MissingInputError(f"Give both the return period and Sa of hazard point {row}.")
        years = RETURN_PERIOD.check(point.return_period, f"Return period {row}")
        pairs.append((HAZARD_SA.check(point.sa, f"The Sa of hazard point {row}"), 1 / years))
    sa, rates = np.array(pairs).T
    return _checked("typed return periods", sa, rates, ())


def _checked(
    description: str, levels: Array, rates: Array, notices: tuple[Notice, ...]
) -> HazardCurve:
    order = np.argsort(levels, kind="stable")
    levels, rates = levels[order], rates[order]
    if (
        faults := np.flatnonzero((np.diff(levels) == 0) | (rates[1:] > rates[:-1] * (1 + WOBBLE)))
    ).size:
        raise InputError(
            f"The hazard ({description}) repeats a level or rises with Sa at "
            f"{levels[faults[0] + 1]:g} g. A stronger Sa must be rarer."
        )
    known = int((rates > 0).sum())
    if known < 2 or rates[0] == rates[-1]:
        raise MissingInputError(
            f"The hazard ({description}) needs at least two points with different rates."
        )
    zero_at = float(levels[known]) if known < len(levels) else None
    if (levels[rates >= DESIGN_RATE] > HIGHEST_DESIGN_SA).any():
        text = (
            f"The hazard ({description}) passes {HIGHEST_DESIGN_SA:g} g within "
            f"{1 / DESIGN_RATE:.0f} years, which hardly any site does. Check that it is in g."
        )
        notices += (unsafe(text),)
    return HazardCurve(
        description, levels[:known], np.minimum.accumulate(rates[:known]), zero_at, notices
    )
