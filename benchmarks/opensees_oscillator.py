"""The same oscillator in OpenSeesPy, for development only.

It needs `pip install openseespy`, and Debian's libblas3 and liblapack3. Run as a script, it
rewrites the peaks that the tests compare the kernel with.
"""

import csv
import itertools
import math
import tempfile
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

GRAVITY = 9.80665
DATA = Path(__file__).resolve().parents[1] / "tests" / "data"


def opensees_peak(
    points: list[tuple[float, float]],
    damping: float,
    pinch: tuple[float, float],
    motion: np.ndarray,
    step: float,
    scale: float = 1.0,
    geometric: float = 0.0,
) -> float:
    """Peak displacement of a unit mass on a Hysteretic spring through three (u, f) points."""
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 1.0)
    ops.fix(1, 1)
    side = [value for u, force in points for value in (force, u)]
    ops.uniaxialMaterial("Hysteretic", 1, *side, *(-value for value in side), *pinch, 0.0, 0.0)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    if geometric:
        ops.uniaxialMaterial("Elastic", 2, -geometric)
        ops.element("zeroLength", 2, 1, 2, "-mat", 2, "-dir", 1)
    ops.rayleigh(2 * damping * math.sqrt(points[0][1] / points[0][0] - geometric), 0, 0, 0)
    ops.timeSeries("Path", 1, "-dt", step, "-values", *motion, "-factor", scale * GRAVITY)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-10, 30)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    with tempfile.TemporaryDirectory() as folder:
        envelope = Path(folder, "envelope.out")
        ops.recorder(
            "EnvelopeNode", "-file", str(envelope), "-precision", 9, "-node", 2, "-dof", 1, "disp"
        )
        failed = ops.analyze(
            len(motion), step
        )  # one call, so that Python's own time does not count
        ops.wipe()
        return math.nan if failed else float(np.loadtxt(envelope)[2])


def main() -> None:
    step = 0.0005
    times = np.arange(0, 20, step)
    # Two chirps under an envelope: a formula, so that the test needs no record.
    motion = (
        times
        / 4
        * np.exp(1 - times / 4)
        * (np.sin(30 * times - 0.65 * times**2) + np.sin(2 * times + 0.3 * times**2))
    )
    with (DATA / "opensees_peaks.csv").open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["period", "pinching", "stability", "scale", "peak_m"])
        for period, pinching, stability, strength_ratio in itertools.product(
            (0.3, 0.8, 2.0), (0, 1), (0, 0.02), (0.25, 0.6, 1.0)
        ):
            k = (2 * math.pi / period) ** 2
            dy, geometric = 0.3 * GRAVITY / k, stability * k
            points = [
                (mu * dy, (force * k + geometric * mu) * dy)
                for mu, force in ((1, 1), (4, 1.15), (30, 0.3))
            ]
            scale = 0.3 * strength_ratio * max(period, 0.8)
            peak = opensees_peak(
                points, 0.05, (0.5, 0.25) if pinching else (1, 1), motion, step, scale, geometric
            )
            writer.writerow([period, pinching, stability, f"{scale:.4g}", f"{peak:.6g}"])


if __name__ == "__main__":
    main()
