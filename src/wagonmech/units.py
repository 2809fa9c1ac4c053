"""Quantities with units, and their one conversion to SI."""

from typing import Any

import pint

# pint's shared registry, so that a reader's own quantities mix with ours.
Q = pint.Quantity


def to_si(value: Any, unit: str, name: str) -> Any:
    """The SI magnitude of the quantity ``name``, which must have the dimension of ``unit``."""
    wanted = Q(1.0, unit)
    if not isinstance(value, pint.Quantity):
        if isinstance(value, str) or not wanted.dimensionless:
            raise TypeError(f"{name} needs a quantity, such as Q(1, {unit!r}), not {value!r}")
        value = Q(value)
    if value.dimensionality != wanted.dimensionality:
        raise pint.DimensionalityError(value.units, wanted.units, extra_msg=f" for {name}")
    return value.to_base_units().magnitude


def from_si(magnitude: Any, unit: str) -> "pint.Quantity[Any]":
    """The quantity, in ``unit``, whose SI magnitude is given."""
    return Q(magnitude, Q(1.0, unit).to_base_units().units).to(unit)
