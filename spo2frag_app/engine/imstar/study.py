"""An IM* study: settings in, results out."""

from dataclasses import dataclass, replace

import numpy as np

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.first_tab import FirstTab
from spo2frag_app.engine.imstar import linear_structures as linear
from spo2frag_app.engine.imstar.counting import CountedCurve, count_capacities, count_failures
from spo2frag_app.engine.imstar.ensemble import Ensemble, ensemble
from spo2frag_app.engine.imstar.modified import (
    check_samples,
    correlations,
    modified_intensity,
    varies,
)
from spo2frag_app.engine.imstar.nonlinear_structures import damper_structure, pushover_structure
from spo2frag_app.engine.imstar.settings import (
    DEMAND_DIMENSIONS,
    FEWEST_SAMPLES,
    LEVELS,
    NUMBERING_COLUMNS,
    TOP_LEVEL,
    MotionSettings,
    StudySettings,
    limit_parameter,
)
from spo2frag_app.engine.imstar.simulation import (
    NonlinearStructure,
    Scales,
    Structure,
    scaled_demands,
    simulate,
)
from spo2frag_app.engine.notices import Notice, Noticing, check, note
from spo2frag_app.engine.parameters import SEED
from spo2frag_app.engine.progress import Progress, part_of, unwatched
from spo2frag_app.engine.units import PLAIN, Dimension
from spo2frag_app.engine.values import Array
from spo2frag_app.engine.words import first_few

NO_HAZARD = (
    "IM* is computed from the response, so no hazard curve exists for it. Never integrate its "
    "fragility with a hazard in PGA or Sa."
)
# The top level lies this far past the last failures, so that the curve is seen to reach 1.
LINEAR_MARGIN, PILOT_MARGIN = 1.3, 1.15
SA_NAME = "Sa(T1)"
BARELY_SWAYS = 0.3  # ours: a mode with under this share of the largest participation is a twist
PILOT_MOTIONS = 20
PILOT_LEVELS = np.geomspace(1 / 16, 16, 25)


@dataclass(frozen=True, eq=False)
class Measure:
    """An intensity measure, and its starred form."""

    name: str
    values: Array
    starred: Array
    correlation_before: Array  # with each demand
    correlation_after: Array
    curve: CountedCurve | None  # None where too few samples can be scaled
    starred_curve: CountedCurve | None


@dataclass(frozen=True)
class FirstMode:
    """The mode at whose period, in s, Sa(T1) is taken."""

    period: float
    direction: str  # x, y or twist; empty for a structure in one plane
    shaking: str  # the direction of the component whose Sa is taken, likewise


@dataclass(frozen=True, eq=False)
class Study(Noticing):
    description: str
    names: tuple[str, ...]
    demands: Array  # (samples, demands)
    chosen: tuple[bool, ...]
    shown: int
    limit: float
    dimension: Dimension
    intensity_unit: str
    measures: tuple[Measure, ...]
    notices: tuple[Notice, ...]
    first_mode: FirstMode | None = None  # None for samples from a file


@dataclass(frozen=True, eq=False)
class _Sampled:
    description: str
    intensities: dict[str, Array]
    demands: dict[str, Array]
    notices: tuple[Notice, ...]
    rerun: tuple[NonlinearStructure, Ensemble] | None = None
    first_mode: FirstMode | None = None


def structure_of(settings: StudySettings, first_tab: FirstTab) -> Structure:
    """Returns the structure that the study shakes."""
    if settings.structure in ("first_tab", "pushover"):
        properties = first_tab.building()[1].properties
        if settings.structure == "first_tab":
            return linear.first_tab_building(properties, settings.demand)
        return pushover_structure(first_tab.dynamic_model(), properties, settings.demand)
    if settings.structure == "dampers":
        return damper_structure(settings)
    builders = {
        "oscillator": linear.oscillator,
        "building": linear.eccentric_building,
        "modal": linear.imported_modes,
    }
    if settings.structure not in builders:
        raise MissingInputError("Choose a preset, or a structure.", "--preset")
    return builders[settings.structure](settings)


def demand_names(settings: StudySettings, first_tab: FirstTab) -> tuple[str, ...]:
    """Returns the demands' names, before any analysis, so that the user can choose among them."""
    samples = settings.samples
    if settings.structure != "samples":
        return structure_of(settings, first_tab).names
    if samples is None:
        raise MissingInputError("Choose a file of samples.")
    return tuple(name for name in samples.names if name not in samples.measure_names)


def demand_dimension(settings: StudySettings) -> Dimension:
    """Returns what the demands measure. Samples from a file keep their own units."""
    return PLAIN if settings.structure == "samples" else DEMAND_DIMENSIONS[settings.demand]


def run_study(
    settings: StudySettings, first_tab: FirstTab, seed: float, progress: Progress = unwatched
) -> Study:
    """Returns each intensity and its IM* (Eq. 6 to 10), with their counted fragilities (Eq. 4)."""
    if not set(demand_names(settings, first_tab)) - set(settings.left_out):
        raise MissingInputError("Choose at least one demand for IM*.")
    sampled = (
        _from_file(settings)
        if settings.structure == "samples"
        else _simulated(settings, first_tab, seed, progress)
    )
    for name, values in (*sampled.intensities.items(), *sampled.demands.items()):
        if name not in settings.left_out or name in sampled.intensities:
            check_samples(values, name)
    names = tuple(name for name, values in sampled.demands.items() if varies(values))
    demands = np.column_stack([sampled.demands[name] for name in names])
    chosen = tuple(name not in settings.left_out for name in names)
    shown = (
        names.index(settings.shown)
        if settings.shown in names
        else int(np.argmax(np.abs(demands).mean(axis=0) * chosen))
    )
    dimension = demand_dimension(settings)
    typical = float(f"{np.abs(demands[:, shown]).mean():.2g}")
    limit = typical if settings.limit is None else limit_parameter(dimension).check(settings.limit)

    measures, notices = [], list(sampled.notices)
    if settings.limit is None:
        notices.append(note(f"No limit was given, so it is about the mean of {names[shown]}."))
    for index, (name, values) in enumerate(sampled.intensities.items()):
        starred = modified_intensity(values, demands[:, np.array(chosen)])
        each = 0.7 / len(sampled.intensities)
        share = part_of(progress, 0.3 + each * index, 0.3 + each * (index + 1))
        counter = _Counter(settings, sampled, names[shown], limit, notices)
        curves = counter.curves(share, {name: values, f"{name}*": starred})
        measures.append(
            Measure(
                name,
                values,
                starred,
                correlations(values, demands),
                correlations(starred, demands),
                *curves,
            )
        )
    unit = "" if settings.structure == "samples" else "g"
    return Study(
        sampled.description,
        names,
        demands,
        chosen,
        shown,
        limit,
        dimension,
        unit,
        tuple(measures),
        (*notices, note(NO_HAZARD)),
        sampled.first_mode,
    )


def _from_file(settings: StudySettings) -> _Sampled:
    samples = settings.samples
    assert samples is not None
    # Eq. 5: a demand is the size of a peak, whichever way it points.
    columns = dict(zip(samples.names, np.abs(samples.values.T), strict=True))
    intensities = {name: columns.pop(name) for name in samples.measure_names}
    notices = [
        note(text) if text.startswith(NUMBERING_COLUMNS) else check(text) for text in samples.notes
    ]
    if others := samples.measure_names[1:]:
        notices.append(note(f"Taken as further intensities, not demands: {first_few(others)}."))
    if signed := [samples.names[i] for i in np.flatnonzero((samples.values < 0).any(axis=0))]:
        notices.append(
            check(
                f"Negative values in {first_few(signed)} were taken as peaks with a sign, and "
                "their sizes were used (Eq. 5). If they are logarithms, give the values themselves."
            )
        )
    notices.append(
        check(
            "The fragility curves scale each sample in proportion, which holds only if your "
            "analyses were linear."
        )
    )
    description = f"{len(samples.values)} samples from {samples.source}"
    return _Sampled(description, intensities, columns, tuple(notices))


def _acting_motions(
    settings: MotionSettings, structure: Structure
) -> tuple[MotionSettings, tuple[Notice, ...]]:
    """A structure that sways in one plane feels one component, however many were asked for."""
    feels_both = isinstance(structure, linear.LinearStructure) and structure.participation[1].any()
    if feels_both or not settings.two_components:
        return settings, ()
    text = "The structure sways in one plane, so one component acts"
    if settings.kind == "records":
        return settings, (check(f"{text}: the second record of each pair is not used."),)
    return replace(settings, two_components=False), (note(f"{text}."),)


def _simulated(
    settings: StudySettings, first_tab: FirstTab, seed: float, progress: Progress
) -> _Sampled:
    structure = structure_of(settings, first_tab)
    is_linear = isinstance(structure, linear.LinearStructure)
    span = 1.0 if is_linear else 0.3
    acting, notices = _acting_motions(settings.motions, structure)
    motions = ensemble(part_of(progress, 0, span / 2), acting, int(SEED.check(seed)))
    simulation = simulate(part_of(progress, span / 2, span), structure, motions)
    if collapsed := int(np.isinf(simulation.demands).any(axis=1).sum()):
        raise InputError(
            f"The building collapses under {collapsed} of the {motions.count} motions before "
            "they are scaled, and a collapse has no peak demand for IM*. Choose weaker motions."
        )
    return _Sampled(
        f"{motions.description}, on {structure.description}. T1 = {structure.period:.4g} s",
        dict(zip(("PGA", SA_NAME), simulation.intensities.T, strict=True)),
        dict(zip(structure.names, simulation.demands.T, strict=True)),
        motions.notices + notices,
        None if isinstance(structure, linear.LinearStructure) else (structure, motions),
        _first_mode(structure, settings),
    )


def _first_mode(structure: Structure, settings: StudySettings) -> FirstMode:
    if settings.structure not in ("building", "modal"):
        return FirstMode(structure.period, "", "")
    assert isinstance(structure, linear.LinearStructure)
    sizes = np.abs(structure.participation)
    along, across = sizes[:, structure.periods.argmax()]
    direction = settings.direction if along >= across else "xy".replace(settings.direction, "")
    if max(along, across) < BARELY_SWAYS * sizes.max():
        direction = "twist"
    return FirstMode(structure.period, direction, settings.direction)


@dataclass(frozen=True, eq=False)
class _Counter:
    """Counts failures of one demand, with each motion scaled to each level."""

    settings: StudySettings
    sampled: _Sampled
    demand: str
    limit: float
    notices: list[Notice]

    def curves(self, progress: Progress, measures: dict[str, Array]) -> list[CountedCurve | None]:
        """Both forms of a measure share their levels, so that their curves can be compared."""
        demand = np.abs(self.sampled.demands[self.demand])
        usable = {name: self._usable(name, values, demand) for name, values in measures.items()}
        capacities = {
            name: self.limit * measures[name][kept] / demand[kept] for name, kept in usable.items()
        }
        if all(values.size < FEWEST_SAMPLES for values in capacities.values()):
            return [None, None]
        count = int(LEVELS.check(self.settings.levels))
        top = self._top_level(
            part_of(progress, 0, 0),
            next(iter(measures.values())),
            np.concatenate(list(capacities.values())),
        )
        levels = top * np.arange(1, count + 1) / count
        curves: list[CountedCurve | None] = []
        for index, (name, values) in enumerate(measures.items()):
            if usable[name].sum() < FEWEST_SAMPLES:
                curves.append(None)
            elif self.sampled.rerun is None:
                curves.append(count_capacities(capacities[name], levels))
            else:
                failed = self._failed(part_of(progress, index / 2, (index + 1) / 2), values, levels)
                curves.append(curve := count_failures(failed[usable[name]], levels))
                if curve.fit is None:
                    self.notices.append(
                        check(
                            f"The counts in {name} give no lognormal fit: fewer than two levels "
                            "have both failures and survivals, or they do not rise. Add levels, "
                            "or change the top one."
                        )
                    )
        return curves

    def _usable(self, name: str, values: Array, demand: Array) -> np.ndarray:
        usable = (values > 0) & (demand > 0)
        if not usable.all():
            self.notices.append(
                check(
                    f"{name} or the demand is at or below zero for {int((~usable).sum())} of "
                    f"{len(values)} samples, which cannot be scaled. They are left out of that "
                    "fragility curve only."
                )
            )
        return usable

    def _failed(self, progress: Progress, intensities: Array, levels: Array) -> np.ndarray:
        assert self.sampled.rerun is not None
        structure, motions = self.sampled.rerun
        factors = levels / np.where(intensities > 0, intensities, np.inf)[:, None]
        return (
            scaled_demands(
                progress, structure, motions, structure.names.index(self.demand), Scales(factors)
            )
            > self.limit
        )

    def _top_level(self, progress: Progress, intensities: Array, capacities: Array) -> float:
        if self.settings.top_level is not None:
            return TOP_LEVEL.check(self.settings.top_level)
        if self.sampled.rerun is None:
            return float(f"{LINEAR_MARGIN * np.quantile(capacities, 0.99):.2g}")
        # Proportion is only a first guess here: a few motions find the level that fails them all.
        trials = np.median(capacities) * PILOT_LEVELS
        all_fail = self._failed(progress, intensities[:PILOT_MOTIONS], trials).all(axis=0)
        return float(f"{PILOT_MARGIN * trials[all_fail.argmax() if all_fail.any() else -1]:.2g}")
