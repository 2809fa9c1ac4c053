"""Compile a kernel's entry point with Numba, and keep the result on disk where that is possible."""

import warnings
from collections.abc import Callable
from typing import Any

from numba import njit

_NO_CACHE = (
    "no folder for compiled code can be written, so every start is slow while the solver compiles; "
    "set the variable NUMBA_CACHE_DIR to a folder that you can write to"
)


def compiled(function: Callable[..., Any]) -> Any:
    """The function as machine code. There is no fast-math, so that all processors round alike."""
    options = {"nogil": True, "error_model": "numpy"}
    try:
        return njit(cache=True, **options)(function)
    except RuntimeError:  # Numba found no place for its cache
        warnings.warn(_NO_CACHE, RuntimeWarning, stacklevel=1)
        return njit(**options)(function)
