"""Time stepping, compiled by numba on first use and cached on disk. Import it late: it is slow.

Every kernel releases the GIL, so threads run kernels side by side. Its caller makes the arrays
where it can, since making them in a kernel doubles the time to compile it.
"""

import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from spo2frag_app.engine.cache import keep, recall

F = TypeVar("F", bound=Callable[..., Any])
_OPTIONS = {
    "error_model": "numpy",
    "fastmath": {"contract", "nnan", "nsz"},
    "no_cfunc_wrapper": True,
}
# A helper makes no arrays, so it need not count the references to them.
inlined = numba.njit(forceinline=True, no_cpython_wrapper=True, _nrt=False, **_OPTIONS)


def kernel(function: F, makes_arrays: bool = False) -> F:
    """Returns the function, compiled at its first call unless the user's cache has it."""
    compiled = numba.njit(nogil=True, _nrt=makes_arrays, **_OPTIONS)(function)
    compiled._cache = _MachineCode(f"{function.__module__}.{function.__name__}", makes_arrays)
    return compiled


def array_making_kernel(function: F) -> F:
    """Returns a `kernel` that has numba's memory manager, which is slow to start."""
    return kernel(function, makes_arrays=True)


class _MachineCode(NullCache):
    """In place of numba's cache, which writes beside the source and trusts a damaged file.

    That also loads the whole compiler first, which takes longer than an analysis. This one leans
    on numba's internals, so any failure only means compiling again.
    """

    def __init__(self, name: str, makes_arrays: bool) -> None:
        self._name, self._makes_arrays = name, makes_arrays

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):
            if code := recall(self._key(signature, context.codegen())):
                if self._makes_arrays:
                    rtsys.initialize(context)
                return CompileResult._rebuild(context, *pickle.loads(code))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            if not compiled.library.has_dynamic_globals:  # addresses within this process
                keep(self._key(signature, compiled.codegen), dumps(compiled._reduce()))

    def _key(self, signature: Any, codegen: Any) -> str:
        processor = codegen.magic_tuple()
        return f"{self._name} {signature} {processor} {numba.__version__}"
