"""What each column of a table of results holds, as far as its header and cells leave no doubt."""

import re
from dataclasses import replace

import numpy as np

from spo2frag_app.engine.own.table import COLLAPSE_WORDS, Column, Quantity, Role
from spo2frag_app.engine.units import ACCELERATION_UNITS, LENGTH_UNITS
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.hazard.words import measure_in
from spo2frag_app.files.sheets.headers import header_unit, header_words


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b({words})\b")


_INTENSITY = _any_of(
    r"p?sa|pga|iml?|avg ?sa|saavg|sat|intensi\w*|siddet|spe[ck]?t+ra\w*|espectral|ground acc\w*|"
    r"pgv|pgd|sd|sv|stripe|livello"
)
_DRIFT = _any_of(
    r"drifts?|m?a?x?[imrp]?[is]?s?dr|mid|midr|isd|deriv[ae]s?|interpiano|inter ?stor\w*|entrepiso|"
    r"inter ?etage|theta ?max|θ ?max|\w*otelem\w*|stockwerks\w*|distorsion"
)
_ROOF = _any_of(r"roof|top|rdr|tetto|sommita|toit|techo|azotea|dach|cati|global")
_LENGTH = _any_of(
    r"disp\w*|spostament\w*|deplacements?|desplazamient\w*|deslocament\w*|\w*verschiebung"
)
_DEMAND = _any_of(
    r"edp|demand\w*|domanda|response|risposta|respuesta|reponse|dm|ductilit\w*|duttilita|"
    r"rotation|strain|pfa|floor acc\w*"
)
_COLLAPSE = _any_of(rf"{COLLAPSE_WORDS}|col")
_PASSED = _any_of(
    rf"{COLLAPSE_WORDS}|col|exceed\w*|fail\w*|superament\w*|ecceden\w*|exceden\w*|depassement\w*|"
    r"fall[ao]s?|falhas?|\w*schreitung\w*|versagen|asma|asilma|z|reached|observed"
)
_STANDING = _any_of(
    rf"censor\w*|censur\w*|standing|surviv\w*|converged|stable|(no|non|not) ({COLLAPSE_WORDS})"
)
_SHARE = _any_of(r"fraction|share|prob\w*|p|pf|pc|poe|percent\w*|proportion|ratio|frazione")
_CAPACITY = _any_of(r"capacit\w*|capacidad\w*|kapazitat|kapasite")
_STATE = _any_of(
    r"io|ls|cp|fo|dl|nc|ds|dls|uls|sls|sl[odvc]|slight|light|minor|moderate|extensive|severe|heavy|"
    r"complete|yield\w*|damage|operational|occupancy|safety"
)
_STATES = re.compile(
    r"(limit |damage )?states?( name)?|ls|ds|stato limite|estado limite|etat limite|grenzzustand"
)
_CASES = re.compile(
    r"(cases?|building|model|structure|archetype|edificio|batiment|gebaude|caso|cas|"
    r"direction)( (name|id))?"
)
_RECORD = _any_of(
    r"rec|records?|gms?|(ground )?motions?|rsn|accelerogram\w*|registr\w*|enregistrements?|"
    r"kayit\w*|"
    r"events?|earthquakes?|eq|sism[ao]s?|seismes?|terremot\w*|\w*beben|deprem|station|component"
)
_COUNTER = re.compile(r"|id|no?|nr|num|number|index|run|analysis|name|file( ?name)?|step")
_NAME = re.compile(r"id|name|file ?(name)?|no|number")
_ANALYSES = _any_of(
    r"analys[ei]s|analisi?s?|analises|analysen|analiz\w*|total\w*|runs|trials|simulations|n|count|"
    r"anzahl|num|number|ngms?|nrec|sample size"
)
_ASIDE = _any_of(
    r"scale|scaling|sf|factor|magnitude|mw|distance|rjb|rrup|vs|return|year|duration|unconverged|"
    r"residual|time|weight|rate|epsilon|ln|log"
)
_STOREY_NUMBER = re.compile(r"\b(stor(e)?y|floor|level|piano|piso|etage) \d")
_SPEED = re.compile(r"\b[cm]?m ?/ ?s(ec)?\b(?! ?[/^²2*])|pgv", re.I)
_NOT_OF_A_NAME = re.compile(
    r"\(.*?\)|\[.*?\]|\b(p?sa|pga|iml?|avg ?sa|t1|g|at|of|no|n|num|number|count|capacity|"
    r"capacities|"
    r"intensity|exceed\w*|fraction|share|prob\w*|p|z|value)\b",
    re.I,
)
LEAST_WIDE = 3  # columns of records


def described(column: Column, setting: str) -> Column:
    """With all that its header says. `setting` is the text over the table."""
    header, words = column.header, header_words(column.header)
    return replace(
        column,
        role=_role(column, words),
        unit=column.unit or _unit(header, words),
        measure=_measure(header) or (_measure(setting) if _is_plain_intensity(words) else ""),
        quantity=quantity_in(words),
        state=_state(header, words),
        drift=_threshold(header, words),
    )


def quantity_in(words: str) -> Quantity:
    if _DRIFT.search(words):
        return "roof drift" if _ROOF.search(words) else "drift"
    return "displacement" if _LENGTH.search(words) else ""


def _is_plain_intensity(words: str) -> bool:
    return not re.search(r"avg|pg[avd]", words)


def _unit(header: str, words: str) -> str:
    if _SPEED.search(header):
        return "a velocity"
    if re.search(r"%\s*g\b", header):
        return "%g"
    if spelt := re.search(r"(?<![a-z])([cm]?m)_?p?_?s_?2", header, re.I):
        return f"{spelt[1].lower()}/s2"
    if _INTENSITY.search(words):
        return header_unit(header, {*ACCELERATION_UNITS, *LENGTH_UNITS}) or ""
    if re.search(r"%|percent|(?<![a-z])pct", header, re.I):
        return "%"
    if re.search(r"[(\[](-|rad|ratio|m/m|mm/mm|in/in)[)\]]", header, re.I):
        return "ratio" if _DRIFT.search(words) else ""
    return header_unit(header, {*ACCELERATION_UNITS, *LENGTH_UNITS}) or ""


def _measure(text: str) -> str:
    """As `measure_named` takes it. The T1 of 'Sa(T1)' is no period."""
    text = re.sub(r"\bT\s*[1*]\s*=", "T=", text)
    found = re.fullmatch(r"(PGA)|SA\((.*)\)", measure_in(text))
    if not found:
        return ""
    return "pga" if found[1] else f"sa:{found[2]}"


def _state(header: str, words: str) -> str:
    name = " ".join(_NOT_OF_A_NAME.sub(" ", header.replace("_", " ")).split()).strip(" .,:#-")
    plain = plain_words(name or header)
    if re.fullmatch(rf"(p |sa ?)?({COLLAPSE_WORDS}|col|c)( g)?", plain):
        return "Collapse"
    return "" if _PASSED.fullmatch(plain) or re.fullmatch(r"(column|row) \w+", plain) else name


def _threshold(header: str, words: str) -> float | None:
    """The drift in a header such as idr_0.02 or 'Sa at 2% drift'."""
    found = re.search(r"(\d+(?:[.,]\d+)?) ?%|(0[.,]\d+)(?! ?s)", header)
    if (
        not found
        or not _DRIFT.search(words)
        or re.match(r"5 ?% ?(\)|damp)", header[found.start() :])
    ):
        return None
    drift = float((found[1] or found[2]).replace(",", "."))
    return (drift / 100 if "%" in header else drift) or None


def _role(column: Column, words: str) -> Role:
    numbers = column.values[~np.isnan(column.values)]
    whole = bool((numbers == numbers.round()).all())
    marks = set(column.marks)
    worded = len(numbers) < (column.marks == "text").sum()
    if _CASES.fullmatch(words):
        return "case"
    if _STATES.fullmatch(words) and worded:
        return "state"
    if column.is_flag and _STANDING.search(words):
        return "standing"
    if column.is_flag and (_PASSED.search(words) or marks & {"failed", "standing"}):
        return "collapsed"
    if _ASIDE.search(words):
        return "unused"
    if (worded or whole) and _RECORD.search(words) and not _ANALYSES.search(words):
        return "record"
    if worded or not len(numbers):
        return "unused"
    if _threshold(column.header, words) or _CAPACITY.search(words):
        return "exceedances" if whole else "capacity"
    if _DRIFT.search(words) or _DEMAND.search(words):
        return "demand"
    if _LENGTH.search(words) and not re.search(r"spectral", words):
        return "demand"
    if _INTENSITY.search(words) or header_unit(column.header, ACCELERATION_UNITS):
        named = _COLLAPSE.search(words) or _STATE.search(words) or words == "sa c"
        return "capacity" if named else "intensity"
    if _SHARE.search(words) or ("%" in column.header and _PASSED.search(words)):
        return "share"
    if _STANDING.search(words):
        return "unused"
    if _PASSED.search(words) or _STATE.search(words):
        return "exceedances" if whole else "capacity"
    if whole and _ANALYSES.search(words):
        return "analyses"
    return "unused"


def settled(columns: list[Column], setting: str) -> list[Column]:
    """With the roles that only the table as a whole shows. Rivals for one role are left unused."""
    columns = _without_rival_levels(columns)
    roles = [column.role for column in columns]
    if "intensity" in roles and ({"exceedances", "share"} & {*roles} or _counts_a_total(columns)):
        return _as_counts(columns)
    columns = [_recast(column, {"analyses": "unused", "share": "unused"}) for column in columns]
    if "intensity" in roles and "capacity" not in roles:
        columns = _as_wide(columns, setting)
    elif roles.count("demand") == 1:
        columns = _as_levels_reached(columns)
    if "demand" in (column.role for column in columns):
        return _with_records(_without_rival_demands(columns))
    return _as_capacities(columns)


def _recast(column: Column, roles: dict[Role, Role]) -> Column:
    return replace(column, role=roles.get(column.role, column.role))


def _is_open(column: Column) -> bool:
    """Numbers under a header that says nothing against any use."""
    words = header_words(column.header)
    counts_rows = column.values[0] in (0, 1) and (np.diff(column.values) == 1).all()
    silent = not (_ASIDE.search(words) or _COUNTER.fullmatch(words) or _STANDING.search(words))
    return (
        column.role == "unused" and silent and not counts_rows and (column.marks == "number").any()
    )


def _is_whole(column: Column) -> bool:
    return not (column.values % 1 > 0).any()


def _without_rival_levels(columns: list[Column]) -> list[Column]:
    """A stripe's number is no intensity, where another column has one."""
    if sum(column.role == "intensity" for column in columns) < 2:
        return columns
    return [
        replace(c, role="unused") if c.role == "intensity" and _is_whole(c) and not c.unit else c
        for c in columns
    ]


def _counts_a_total(columns: list[Column]) -> bool:
    totals = [column.values for column in columns if column.role == "analyses"]
    numbered = totals and len(np.unique(totals[0])) == len(totals[0])
    return bool(totals) and not numbered and all(column.role != "demand" for column in columns)


def _as_counts(columns: list[Column]) -> list[Column]:
    recast: dict[Role, Role] = {
        "collapsed": "exceedances",
        "capacity": "exceedances",
        "demand": "unused",
    }
    columns = [
        _recast(c, {"capacity": "share"}) if not (c.values > 1).any() else c for c in columns
    ]
    columns = [_recast(column, recast) for column in columns]
    if all(column.role != "analyses" for column in columns):  # "records" is then their number
        columns = [_recast(c, {"record": "analyses"}) if c.values.min() > 1 else c for c in columns]
    columns = [
        replace(c, role="exceedances") if _is_open(c) and _is_whole(c) else c for c in columns
    ]
    if any(column.role == "exceedances" for column in columns):
        return _with_total([_recast(column, {"share": "unused"}) for column in columns])
    return columns


def _with_total(columns: list[Column]) -> list[Column]:
    """A stripe's size may be given as its failures and its survivals."""
    passed = [column for column in columns if column.role in ("exceedances", "analyses")]
    survived = [column for column in columns if _STANDING.search(header_words(column.header))]
    if len(passed) != 1 or len(survived) != 1:
        return columns
    header = f"{passed[0].header} + {survived[0].header}"
    total = Column(header, passed[0].values + survived[0].values, survived[0].texts, "analyses")
    return [total if column == survived[0] else column for column in columns]


def _as_wide(columns: list[Column], setting: str) -> list[Column]:
    """Beside the intensities, columns under records' names are their demands."""
    named = [column for column in columns if _is_open(column) and not _is_whole(column)]
    if len(named) < LEAST_WIDE or any(column.role == "demand" for column in columns):
        return columns
    words = header_words(setting)
    unit = "%" if re.search(r"\(%\)|\[%\]|in %|percent", setting) else ""
    return [
        replace(c, role="demand", quantity=quantity_in(words), unit=c.unit or unit)
        if c in named
        else c
        for c in columns
    ]


def _as_levels_reached(columns: list[Column]) -> list[Column]:
    """Beside a grid of demands, columns under records' names are their intensities."""
    named = [column for column in columns if _is_open(column)]
    grid = next(column.values for column in columns if column.role == "demand")
    if len(named) < LEAST_WIDE or not (np.diff(grid) > 0).all():
        return columns
    return [replace(c, role="intensity") if c in named else c for c in columns]


def _without_rival_demands(columns: list[Column]) -> list[Column]:
    """Several columns in one role are records only if they are alike, and no column names those."""
    for role in ("demand", "intensity"):
        rivals = [column for column in columns if column.role == role]
        if len(rivals) > 1 and not _are_records(rivals, columns):
            columns = [replace(c, role="unused") if c in rivals else c for c in columns]
    return [_recast(column, {"capacity": "unused"}) for column in columns]


def _are_records(rivals: list[Column], columns: list[Column]) -> bool:
    alike = len({(column.quantity, column.measure) for column in rivals}) == 1
    storeys = any(_STOREY_NUMBER.search(header_words(column.header)) for column in rivals)
    keys = [c.values[~np.isnan(c.values)] for c in columns if c.role in ("intensity", "demand")]
    ordered = any((np.diff(key) >= 0).all() for key in keys)
    listed = any(column.role == "record" for column in columns)
    return len(rivals) >= LEAST_WIDE and alike and ordered and not storeys and not listed


def _with_records(columns: list[Column]) -> list[Column]:
    """A plain name or number that repeats is the record's, where no header says record."""
    if any(column.role == "record" for column in columns):
        return columns
    names = [c for c in columns if c.role == "unused" and _NAME.fullmatch(header_words(c.header))]
    repeating = [column for column in names if len(set(column.labels)) < len(column.labels)]
    return [replace(c, role="record") if c in repeating[:1] else c for c in columns]


def _as_capacities(columns: list[Column]) -> list[Column]:
    roles = {column.role for column in columns}
    numbers = [c for c in columns if c.role == "intensity" or (_is_open(c) and not _is_whole(c))]
    if "capacity" in roles:
        # A plain intensity beside capacities may be the record's own, unscaled.
        return [
            _recast(c, {"intensity": "unused", "exceedances": "unused"})
            if _INTENSITY.search(header_words(c.header))
            else _recast(c, {"intensity": "capacity", "exceedances": "unused"})
            for c in columns
        ]
    if roles & {"collapsed", "standing"}:
        return _with_records(columns)
    # A record has one capacity for a state and case. One that repeats has lost its demands.
    keys = list(
        zip(*(c.labels for c in columns if c.role in ("record", "state", "case")), strict=True)
    )
    repeats = "record" in roles and len(set(keys)) <= len(keys) / LEAST_WIDE
    if len(numbers) == 1 and not repeats and all(c in numbers for c in columns if _is_open(c)):
        return [replace(c, role="capacity") if c in numbers else c for c in columns]
    return columns
