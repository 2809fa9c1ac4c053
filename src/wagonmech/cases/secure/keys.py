"""The keys of the kind "secure". None may change its meaning, ever."""

from typing import Annotated

from wagonmech.cases import keys
from wagonmech.reading.records import Record
from wagonmech.reading.values import Flag, Measure, Number


class StandingCut(keys.Cut):
    resistance: Annotated[float, keys.RESISTANCE] = 0.0


class LaidShoes(Record):
    count: Annotated[int, Number("5", 1, 10_000)]
    wagons: Annotated[int, keys.COUNT]
    height: Annotated[float, Measure("100 mm", 1, 1000)]
    friction: Annotated[float, Number("0.17", 0.001, 1, whole=False)]
    wheel_radius: Annotated[float, Measure("0.475 m", 0.05, 2)]


class Case(Record):
    fall: Annotated[float, keys.FALL]
    oily_rails: Annotated[bool, Flag()] = False
    wind_speed: Annotated[float, keys.SPEED] = 0.0
    under_light_wagons: Annotated[bool, Flag()] = False
    cut: StandingCut
    shoes: LaidShoes
