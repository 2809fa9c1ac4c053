"""The papers. Each is a data file, ``KEY.toml``, and a module, ``KEY.py``, with ``recompute``."""

from collections.abc import Mapping
from types import SimpleNamespace


class Worksheet:
    """What a paper's ``recompute(sheet)`` reads its inputs from and writes its results to, in SI.

    The audit may fill it in twice. The first time, each result is handed back as computed, so
    nothing is rounded on the way. The second time it is handed back as printed, which shows
    whether a number follows from the paper's own intermediate values.
    """

    def __init__(self, given: Mapping[str, float], carried: Mapping[str, float]) -> None:
        self.given = SimpleNamespace(**given)
        self.values: dict[str, float] = {}
        self.ranges: dict[str, tuple[float, float]] = {}
        self._carried = carried

    def result(self, name: str, value: float) -> float:
        """Record a result, and return the value with which later steps must go on."""
        if name in self.values:
            raise ValueError(f"the result {name!r} is recorded twice")
        self.values[name] = float(value)
        return self._carried.get(name, self.values[name])

    def underdetermined(self, name: str, nominal: float, low: float, high: float) -> float:
        """Record a result that needs an input which the paper omits, with its assumed range."""
        self.ranges[name] = (float(low), float(high))
        return self.result(name, nominal)
