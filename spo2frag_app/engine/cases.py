"""A project's named cases.

The project's own fields always describe the open case, so that the steps, views and panels know
nothing of cases. Opening another one exchanges those values with the ones that its `Case` keeps.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.own.table import OwnResults
from spo2frag_app.engine.project import Case, Project, SharedPart
from spo2frag_app.engine.pushover.imported import FileCurve, ImportedCurve
from spo2frag_app.engine.results import needed
from spo2frag_app.engine.values import value_at, with_value_at

MAX_CASES = 32
# What belongs to one analysis of one model, and so is never shared.
OF_THE_CURVE = (
    "pushover",
    "file_curves",
    "own_results",
    "fit",
    "completion",
    "drift.system",
    "building.t1",
    "building.t2",
    "building.gamma",
    "building.equivalent_mass",
    "building.mass_ratio",
    "building.shape_kind",
    "building.shape",
    "variability.yield_beta",
)
SHARED: dict[SharedPart, tuple[str, ...]] = {
    "storeys": ("building.masses", "building.heights", "building.notes", "building.damping"),
    "limits": ("limit_states", "drift.measure"),
    "site": ("risk", "verdict"),
    "method": ("method", "fragility.measure"),
}
_OF_NO_CASE = ("cases", "open_case", "name", "file_curves", "study", "typology", "report")
_BLANK = Project()


def cases_of(project: Project) -> tuple[Case, ...]:
    """Returns the cases. A project that names none has one, named after its curve."""
    return project.cases or (Case(curve_name(project) or "Case 1"),)


def curve_name(project: Project) -> str:
    """Returns the name that the open curve has among those of its file, if it has several."""
    source = project.pushover.source if project.pushover else None
    return next((each.name for each in project.file_curves if each.curve.source == source), "")


def case_index(project: Project, name: str) -> int:
    """Returns the place of the case with this name, or raises `InputError`."""
    names = [case.name for case in cases_of(project)]
    if _key(name) not in map(_key, names):
        raise InputError(f"There is no case '{name}'. There are {'; '.join(names)}.", "--case")
    return list(map(_key, names)).index(_key(name))


def check_cases(cases: tuple[Case, ...]) -> None:
    """Returns only if there are few enough, and each has a name of its own."""
    if len(cases) > MAX_CASES:
        raise InputError(f"{len(cases)} cases are too many: the limit is {MAX_CASES}. Use a batch.")
    names = [_key(case.name) for case in cases]
    for index, name in enumerate(names):
        if not name:
            raise InputError(f"Case {index + 1} has no name. Give it one.", "--case")
        if name in names[:index]:
            raise InputError(f"Two cases are named '{cases[index].name}'. Rename one.", "--case")


def opened(project: Project, index: int) -> Project:
    """Returns the project with this case open."""
    if index == project.open_case:
        return project
    return replace(_exchanged(_exchanged(project, project.open_case), index), open_case=index)


def alone(project: Project, index: int) -> Project:
    """Returns one case as a project that holds only what its analysis reads."""
    return _taken(opened(project, index), _BLANK, _OF_NO_CASE)


def with_copy(project: Project, name: str = "") -> Project:
    """Returns the project with a copy of the open case added, and open."""
    cases, original = cases_of(project), cases_of(project)[project.open_case]
    closed = _exchanged(replace(project, cases=cases), project.open_case)
    copy = replace(
        closed.cases[project.open_case],
        name=name or unused_name(project, f"Copy of {original.name}"),
        reported=True,
    )
    closed = replace(closed, cases=(*closed.cases, copy))
    return replace(_exchanged(closed, len(cases)), open_case=len(cases))


def with_new(project: Project, name: str) -> Project:
    """Returns the project with a case that has no curve or group yet, and shares all else."""
    project = with_copy(project, name)
    project = with_value_at(project, f"cases.{project.open_case}.group", "")
    for part in SHARED:
        project = with_own(project, part, False)
    return standing_alone(_taken(project, _BLANK, OF_THE_CURVE), False)


def with_own_results(project: Project, own: OwnResults) -> Project:
    """Returns them laid over the open case's pushover, or standing alone where it has none."""
    project = replace(project, own_results=own)
    return project if project.pushover else standing_alone(project, True)


def standing_alone(project: Project, alone: bool) -> Project:
    """Returns the open case fitted to its own results, or not. Other cases keep their method."""
    if alone != METHODS[project.method].needs_pushover:
        return project
    if project.cases:
        project = with_own(project, "method", True)
    return replace(project, method="own" if alone else _BLANK.method)


def with_results_apart(project: Project) -> Project:
    """Returns the project with a new case, open, in which the own results stand alone."""
    own = needed(project.own_results)
    return with_own_results(with_new(project, unused_name(project, "Own results")), own)


def without(project: Project, index: int) -> Project:
    """Returns the project less one of its several cases."""
    if index == project.open_case:
        project = opened(project, index - 1 if index else 1)
    cases = project.cases[:index] + project.cases[index + 1 :]
    shift = 1 if index < project.open_case else 0
    return replace(project, cases=cases, open_case=project.open_case - shift)


def with_own(project: Project, part: SharedPart, own: bool) -> Project:
    """Returns the project with the open case keeping its own copy of a part, or sharing it."""
    case = project.cases[project.open_case]
    if own == (part in case.own):
        return project
    shared = case.values or _BLANK
    if own:
        case = replace(case, own=(*case.own, part), values=_taken(shared, project, SHARED[part]))
    else:
        project = _taken(project, shared, SHARED[part])
        others = tuple(each for each in case.own if each != part)
        case = replace(case, own=others, values=_taken(shared, _BLANK, SHARED[part]))
    return with_value_at(project, f"cases.{project.open_case}", case)


def with_case_from(project: Project, edited: Project) -> Project:
    """Returns `edited`, whose open case keeps for its own each shared part that was changed."""
    for part, paths in SHARED.items():
        if any(value_at(edited, path) != value_at(project, path) for path in paths):
            project = with_own(project, part, True)
    return replace(edited, cases=project.cases)


def unused_curves(project: Project) -> list[FileCurve]:
    """Returns the curves of the open case's file that no case of its group has."""
    cases = cases_of(project)
    fellows = [i for i, case in enumerate(cases) if case.group == cases[project.open_case].group]
    curves = [opened(project, index).pushover for index in fellows]
    # A retrofit may well be exported under the same names.
    used = {(curve.source, curve.shear.tobytes()) for curve in curves if curve}
    return [c for c in project.file_curves if (c.curve.source, c.curve.shear.tobytes()) not in used]


def with_every_curve(project: Project, alike: Iterable[str] = ()) -> Project:
    """Returns the project with a case for each curve of the open case's file.

    They take its structural system, its way of completing a curve, and the values at `alike`.
    """
    first, index = project, project.open_case
    group, kept = (
        cases_of(first)[index].group,
        ("file_curves", "drift.system", "completion", *alike),
    )
    for each in unused_curves(first):
        copy = with_copy(opened(project, index), unused_name(project, each.name, group))
        project = _taken(_taken(copy, _BLANK, OF_THE_CURVE), first, kept)
        project = replace(project, pushover=in_units_of(first.pushover, each.curve))
    check_cases(project.cases)
    return opened(project, index)


def renamed(project: Project, index: int, name: str) -> Project:
    """Returns the project with the case renamed, in the building classes that use it too."""
    old = _key(cases_of(project)[index].name)
    project = replace(project, cases=cases_of(project))
    for place, own in enumerate(project.typology.capacities):
        if own.case is not None and _key(own.case) == old:
            project = with_value_at(project, f"typology.capacities.{place}.case", name)
    return with_value_at(project, f"cases.{index}.name", name)


def in_units_of(known: ImportedCurve | None, curve: ImportedCurve) -> ImportedCurve:
    """Returns another curve of the same file, in any units that the user chose for `known`."""
    if known is None:
        return curve
    curve = replace(curve, assumed_units=known.assumed_units)
    if known.file_units != curve.file_units:
        return curve
    return replace(curve, force_unit=known.force_unit, length_unit=known.length_unit)


def _exchanged(project: Project, index: int) -> Project:
    """The project's values and those that the case keeps change places."""
    case = project.cases[index]
    paths = [*OF_THE_CURVE, *(path for part in case.own for path in SHARED[part])]
    kept = replace(case, values=_taken(_BLANK, project, paths))
    return with_value_at(_taken(project, case.values or _BLANK, paths), f"cases.{index}", kept)


def _taken(project: Project, source: Project, paths: Iterable[str]) -> Project:
    """With the source's values at these paths, which are one or two names deep."""
    changes: dict[str, object] = {}
    for path in paths:
        head, _, rest = path.partition(".")
        value = value_at(source, path)
        holder = changes.get(head, getattr(project, head))
        changes[head] = with_value_at(holder, rest, value) if rest else value
    return replace(project, **changes)  # type: ignore[arg-type]


def _key(name: str) -> str:
    return name.strip().casefold()


def unused_name(project: Project, stem: str, group: str = "") -> str:
    """Returns the stem, with its group or else a number if a case has that name already."""
    taken = {_key(case.name) for case in cases_of(project)}
    if group and _key(stem) in taken:
        stem = f"{stem}, {group}"
    names = (f"{stem} {number}" if number > 1 else stem for number in count(1))
    return next(name for name in names if _key(name) not in taken)
