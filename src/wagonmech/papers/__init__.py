"""The papers. Each is a data file, ``KEY.toml``, and a module, ``KEY.py``, with ``recompute``."""

from collections.abc import Mapping
from inspect import signature
from types import SimpleNamespace
from typing import Any, TypeVar

_Inputs = TypeVar("_Inputs")


class Worksheet:
    """What a paper's ``recompute(sheet)`` reads its inputs from and writes its results to, in SI.

    The audit fills it in many times. It varies the assumptions, to learn which results need them,
    and hands results back as printed, to learn what follows from the paper's own numbers. A module
    therefore only states the formulas, and always goes on with the value that it is handed.
    """

    def __init__(self, given: Mapping[str, float], carried: Mapping[str, float]) -> None:
        self.given: Any = SimpleNamespace(**given)
        self.values: dict[str, float] = {}
        self.ranges: dict[str, tuple[float, float]] = {}
        self._carried = carried

    def read(self, inputs: type[_Inputs]) -> _Inputs:
        """The inputs and assumptions that a dataclass names, as an instance of it."""
        names, given = signature(inputs).parameters, vars(self.given)
        if missing := [name for name in names if name not in given]:
            raise ValueError(f"the data file lacks {', '.join(missing)}")
        return inputs(**{name: given[name] for name in names})

    def result(self, name: str, value: float) -> float:
        """Record a result, and return the value with which later steps must go on."""
        if name in self.values:
            raise ValueError(f"the result {name!r} is recorded twice")
        self.values[name] = float(value)
        return self._carried.get(name, self.values[name])

    def underdetermined(self, name: str, nominal: float, low: float, high: float) -> float:
        """Record a result whose range the module finds itself, as from an ensemble."""
        self.ranges[name] = (float(low), float(high))
        return self.result(name, nominal)
