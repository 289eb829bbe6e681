"""Time stepping, compiled by numba on first use and cached on disk. Import it late: it is slow.

Every kernel releases the GIL, so threads run kernels side by side.
"""

from numba import njit

kernel = njit(cache=True, nogil=True, error_model="numpy", fastmath={"contract", "nnan", "nsz"})
inlined = njit(inline="always", error_model="numpy")
