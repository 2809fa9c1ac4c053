"""The models' refusals of impossible numbers. Each names the field, and NaN fails them all."""

import math
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise
from typing import Any

import numpy as np


def _require(name: str, value: Any, rule: str, passes: Callable[[Any], Any]) -> None:
    """Refuse a number that breaks the rule, or the first such in a list or an array."""
    values = np.asarray(value, dtype=float) if isinstance(value, Sequence) else value
    good = passes(values) & (abs(values) < math.inf)
    if good is not True and not np.all(good):  # NumPy is slow on a lone number
        raise ValueError(f"{name} must be {rule}, not {np.ravel(values)[np.argmin(good)]:g}")


def finite(name: str, value: Any) -> None:
    _require(name, value, "a finite number", lambda _: True)


def positive(name: str, value: Any) -> None:
    _require(name, value, "above zero and finite", lambda values: values > 0)


def not_negative(name: str, value: Any) -> None:
    _require(name, value, "zero or more, and finite", lambda values: values >= 0)


def whole(name: str, value: float, least: int) -> None:
    _require(name, value, f"a whole number, {least} or more", lambda n: n >= least and n % 1 == 0)


def one_of(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def rising(name: str, values: Sequence[float]) -> None:
    """The first column of a table: not empty, not negative, and larger in each row."""
    if not values:
        raise ValueError(f"{name} needs at least one row")
    not_negative(name, values)
    for before, after in pairwise(values):
        if after <= before:
            raise ValueError(f"{name} must rise from row to row, but {after:g} follows {before:g}")
