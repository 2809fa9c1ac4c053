"""One cut on its way down the case's profile."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from wagonmech import rolling
from wagonmech.constants import Floats
from wagonmech.track import Section


@dataclass(frozen=True)
class Runner:
    title: str  # what a sentence calls it
    sections: Sequence[Section]
    cut: rolling.Cut
    speed: float
    air: rolling.Air
    delay: float  # of its start; its run and its traces keep their own clock

    @cached_property
    def run(self) -> rolling.Run:
        return rolling.roll(self.sections, self.cut, self.speed, self.air)

    @cached_property
    def trace(self) -> rolling.Trace:
        return self.trace_at(True)

    def trace_at(self, positions: bool | Floats) -> rolling.Trace:
        trace = rolling.roll(self.sections, self.cut, self.speed, self.air, trace=positions).trace
        assert trace is not None
        return trace
