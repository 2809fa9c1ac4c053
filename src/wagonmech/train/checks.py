"""Refusals that the train's parts share. Each names the field at fault, and NaN fails them all."""

import math
from collections.abc import Collection, Sequence
from itertools import pairwise


def finite(name: str, value: float) -> None:
    if not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, not {value}")


def positive(name: str, value: float) -> None:
    if not 0 < value < math.inf:
        raise ValueError(f"{name} must be finite and above zero, not {value}")


def not_negative(name: str, value: float) -> None:
    if not 0 <= value < math.inf:
        raise ValueError(f"{name} must be finite and zero or more, not {value}")


def whole(name: str, value: float, least: int) -> None:
    if not (least <= value < math.inf and value == int(value)):
        raise ValueError(f"{name} must be a whole number, {least} or more, not {value}")


def one_of(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def rising(name: str, values: Sequence[float]) -> None:
    """The first column of a table: not empty, not negative, and larger in each row."""
    if not values:
        raise ValueError(f"{name} needs at least one row")
    for value in values:
        not_negative(name, value)
    for before, after in pairwise(values):
        if after <= before:
            raise ValueError(f"{name} must rise from row to row, but {after:g} follows {before:g}")
