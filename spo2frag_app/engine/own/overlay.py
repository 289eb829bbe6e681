"""The user's results beside the pushover's prediction, as in Fig. 13 of the paper."""

import math
from dataclasses import dataclass

from spo2frag_app.engine.fragility.estimates import Fragility, FragilityCurve
from spo2frag_app.engine.own.fitted import OwnFit
from spo2frag_app.engine.words import plain_words


@dataclass(frozen=True)
class Pair:
    own: FragilityCurve
    predicted: FragilityCurve

    @property
    def predicted_beta(self) -> float:
        """Returns it less the model uncertainty, which the analyses of one model do not hold."""
        return math.sqrt(max(self.predicted.beta**2 - self.predicted.model_beta**2, 0))

    @property
    def difference(self) -> float:
        """Returns the predicted median over the user's, less 1."""
        return self.predicted.median / self.own.median - 1


@dataclass(frozen=True)
class Overlay:
    predicted: Fragility  # in the measure of the user's results
    pairs: tuple[Pair, ...]


def laid_over(fit: OwnFit, predicted: Fragility) -> Overlay:
    """Returns the states that both have: at the same drift, or by name where a drift is unknown."""
    pairs = (
        Pair(state.curve, partner)
        for state in fit.states
        if (partner := _partner(state.curve, predicted))
    )
    return Overlay(predicted, tuple(pairs))


def _partner(own: FragilityCurve, predicted: Fragility) -> FragilityCurve | None:
    named = [c for c in predicted.curves if plain_words(c.name) == plain_words(own.name)]
    if not math.isnan(drift := own.threshold.drift):
        candidates = (*named, *predicted.curves)
        named = [c for c in candidates if math.isclose(c.threshold.drift, drift, rel_tol=1e-3)]
    return named[0] if named else None
