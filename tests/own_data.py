"""Small analyses with known answers, made up for the tests of own results."""

import numpy as np

LEVELS = np.round(np.arange(1, 21) * 0.1, 1)
# Each record's drift is linear in Sa, and it collapses past its own level.
SLOPES = np.round(0.02 * np.exp(0.3 * np.random.default_rng(1).standard_normal(12)), 4)
LAST = LEVELS[[7, 12, 9, 15, 8, 11, 10, 17, 9, 13, 11, 14]]
STRIPES = [(1.0, 54, 2), (1.5, 54, 25), (2.0, 54, 43)]  # Baker's; the fit is 1.57248 g, 0.270033
BAKER = (1.57248, 0.270033)


def lognormal(values):
    logs = np.log(values)
    return np.exp(logs.mean()), logs.std(ddof=1)


def drift(record, level, fallen="collapse", scale=1):
    return f"{scale * SLOPES[record] * level:.6g}" if level <= LAST[record] else fallen


def long_ida(fallen="collapse", scale=1):
    return [
        (f"GM{record + 1}", level, drift(record, level, fallen, scale))
        for record in range(len(SLOPES))
        for level in LEVELS[LAST[record] + 0.15 > LEVELS]
    ]


def wide_ida(fallen="collapse", scale=1):
    records = range(len(SLOPES))
    return [
        (level, *(drift(record, level, fallen, scale) for record in records)) for level in LEVELS
    ]


def stripe_runs():
    """A row for each analysis, with Baker's counts past a drift of 2%."""
    rng, rows = np.random.default_rng(2), []
    for level, analyses, passed in STRIPES:
        drifts = [*rng.uniform(0.021, 0.05, passed), *rng.uniform(0.004, 0.019, analyses - passed)]
        rows += [(n + 1, level, f"{d:.5f}") for n, d in enumerate(rng.permutation(drifts))]
    return rows


def cloud(size=60):
    rng = np.random.default_rng(3)
    sa = np.exp(rng.normal(-0.7, 0.6, size)).round(4)
    return sa, (0.02 * sa**1.1 * np.exp(rng.normal(0, 0.35, size))).round(6)


def written(folder, header, rows, name="results.csv", mark=","):
    lines = [header, *(mark.join(map(str, row)) for row in rows)]
    path = folder / name
    path.write_text("\n".join(lines).lstrip("\n") + "\n", encoding="utf-8")
    return path
