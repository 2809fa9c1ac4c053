"""What rolls, and the air that it rolls through."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wagonmech.constants import AIR_GAS_CONSTANT, ROTATING_MASS_PER_AXLE, Floats

_RULES = {
    "finite": lambda values: True,
    "finite and positive": lambda values: values > 0,
    "finite and not negative": lambda values: values >= 0,
}


def require(rule: str, **named: ArrayLike) -> None:
    """Refuse the first of the named numbers or arrays that breaks the rule."""
    for name, given in named.items():
        values = np.asarray(given, dtype=float)
        bad = ~(np.isfinite(values) & _RULES[rule](values))
        if bad.any():
            raise ValueError(f"{name} must be {rule}, not {values[bad].flat[0]:g}")


@dataclass(frozen=True, kw_only=True)
class Cut:
    """Like wagons that roll as one body. Its position is that of its centre."""

    mass: float  # of each wagon
    resistance: float  # force per weight
    wagons: int = 1
    axles: int = 4  # of each wagon
    rotating_mass: float = ROTATING_MASS_PER_AXLE  # of each axle
    drag_area: float = 0.0  # of the whole cut
    wagon_length: float = 0.0  # the cut feels the mean fall under it; 0 makes it a point

    def __post_init__(self) -> None:
        require("finite and positive", mass=self.mass, wagons=self.wagons, axles=self.axles)
        require("finite and not negative", **vars(self))

    @property
    def total_mass(self) -> float:
        return self.wagons * self.mass

    @property
    def total_rotating_mass(self) -> float:
        return self.wagons * self.axles * self.rotating_mass

    @property
    def length(self) -> float:
        return self.wagons * self.wagon_length


@dataclass(frozen=True, kw_only=True)
class Air:
    """The weather. By default, still air at 15 °C."""

    temperature: float = 288.15  # K
    pressure: float = 101325.0
    wind_speed: float = 0.0
    wind_from: float = 0.0  # rad; 0 is from ahead, π from behind

    def __post_init__(self) -> None:
        require("finite and positive", temperature=self.temperature, pressure=self.pressure)
        require("finite and not negative", wind_speed=self.wind_speed)
        require("finite", wind_from=self.wind_from)

    @property
    def density(self) -> float:
        return self.pressure / (AIR_GAS_CONSTANT * self.temperature)

    @property
    def head_wind(self) -> float:
        """The wind along the track, positive from ahead."""
        return self.wind_speed * math.cos(self.wind_from)


STILL_AIR = Air()


@dataclass(frozen=True, kw_only=True)
class Cuts:
    """Many cuts, each in its own air. A field is one number for all, or an array."""

    mass: float | Floats  # of the whole cut
    resistance: float | Floats
    rotating_mass: float | Floats = 4 * ROTATING_MASS_PER_AXLE  # of the whole cut
    drag_area: float | Floats = 0.0
    head_wind: float | Floats = 0.0
    density: float | Floats = STILL_AIR.density
    length: float = 0.0  # the same for all

    def __post_init__(self) -> None:
        require("finite and positive", mass=self.mass)
        require("finite", head_wind=self.head_wind)
        sizes = {name: value for name, value in vars(self).items() if name != "head_wind"}
        require("finite and not negative", **sizes)
