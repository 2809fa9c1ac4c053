"""The air brake's pipe, valves and distributors, and what the driver does with them.

Pressures are above the atmosphere's. Each area is an effective one: that of an ideal nozzle that
passes the same flow. A default marked *fitted* is so to ``published.brake_trials``.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from wagonmech import checks

ATMOSPHERE = 101_325.0
"""Pa."""
GAS_RT = 287.05 * 293.15
"""The gas constant of air times its temperature, 20 °C: pressure over density, m²/s²."""
VISCOSITY = 1.81e-5
"""Of air at 20 °C, Pa s."""
PIPE_PER_LENGTH = 1.08
"""A pipe's length over its train's (NTSB, Casselton train braking simulation study, 2015)."""
SHORTEST_PIPE = 1.0
"""On one vehicle, m. The shortest sets the air's time step."""


class Command(NamedTuple):
    """One position of the driver's handle, which is held until the next."""

    time: float
    """s."""
    reduction: float = 0.0
    """How far below its charged pressure the pipe is to be, Pa. Zero releases and recharges."""
    emergency: bool = False
    """Empty the pipe as fast as it will go."""


@dataclass(frozen=True)
class Valve:
    """A further valve that copies the driver's: on a remote locomotive, or a device at the tail."""

    vehicle: int = -1
    """Its place, from 0 at the front; -1 is the last vehicle."""
    delay: float = 0.0
    """After the driver's, s."""
    feeds: bool = True
    """Whether it also recharges the pipe. A device at the tail has no compressor, and does not."""

    def __post_init__(self) -> None:
        checks.whole("the valve's vehicle", self.vehicle, least=-1)
        checks.not_negative("the valve's delay", self.delay)


@dataclass(frozen=True, kw_only=True)
class Distributor:
    """Every vehicle's distributor, with its reservoir and its brake cylinder."""

    reservoir_volume: float = 0.050
    """m³. Assumed."""
    cylinder_volume: float = 0.0161
    """With the piston out, m³. Fitted."""
    swept_volume: float = 0.008
    """The part that the piston sweeps, m³. Assumed: the local venting then gives the jump."""
    cylinder_limit: float = 385e3
    """The cylinder fills no further than this, Pa. Fitted."""
    filling_area: float = 4.3e-6
    """Of the choke through which the cylinder fills and empties, m². Fitted."""
    jump: float = 60e3
    """Up to this pressure the cylinder fills past the choke, Pa. Published."""
    charging_area: float = 1.5e-6
    """Of the groove through which the pipe charges the reservoir, m². Assumed."""
    sensitivity: float = 10e3
    """The difference between pipe and reservoir that applies or releases it, Pa. Assumed."""
    local_venting: float = 35e3
    """By how much it vents its own stretch of pipe as it applies, Pa. Published."""
    venting_area: float = 2.5e-6
    """Of the port through which it does so, m² for each 13.5 m of pipe. Fitted."""
    emergency_area: float = 200e-6
    """Of the port that empties the pipe in an emergency, m² for each 13.5 m of it. Assumed."""
    emergency_delay: float = 0.14
    """How long that port takes to open, s. Fitted."""
    graduated: bool = False
    """Release step by step as the pipe rises, in place of wholly at its first rise."""

    def __post_init__(self) -> None:
        for name in ("reservoir_volume", "cylinder_volume", "cylinder_limit", "sensitivity"):
            checks.positive(name, getattr(self, name))
        for name in ("filling_area", "charging_area", "venting_area", "emergency_area"):
            checks.positive(name, getattr(self, name))
        for name in ("swept_volume", "jump", "local_venting", "emergency_delay"):
            checks.not_negative(name, getattr(self, name))
        if self.swept_volume > self.cylinder_volume:
            raise ValueError(
                f"swept_volume ({1e3 * self.swept_volume:g} L) is a part of cylinder_volume "
                f"({1e3 * self.cylinder_volume:g} L), and cannot exceed it"
            )

    def full_pressure(self, charged: float) -> float:
        """The most that a reservoir charged to this pressure can put in the cylinder, Pa."""
        shared = self.reservoir_volume * charged - self.swept_volume * ATMOSPHERE
        return min(shared / (self.reservoir_volume + self.cylinder_volume), self.cylinder_limit)


@dataclass(frozen=True)
class AirBrake:
    """A brake pipe along the train, charged at the start, with the driver's valve at its front.

    The blocks' force is in proportion to the cylinder's pressure. It is a vehicle's
    ``block_force`` at the distributor's ``full_pressure``, which an emergency application reaches.
    """

    pressure: float
    """Of the charged pipe, Pa."""
    schedule: Sequence[Command]
    """Before the first command the brake is released."""
    valves: Sequence[Valve] = ()
    """Besides the driver's."""
    bore: float = 0.032
    """Of the pipe, m. Assumed."""
    friction: float = 0.054
    """Darcy's factor of the pipe, with its hoses, cocks and bends. Fitted."""
    valve_area: float = 63e-6
    """Of the driver's valve, and of each further one, m². Fitted."""
    service_rate: float = 20e3
    """The fastest that a valve lowers the pipe, but for an emergency, Pa/s. Assumed."""
    distributor: Distributor | None = Distributor()
    """None leaves a bare pipe, which brakes nothing."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "schedule", tuple(Command(*row) for row in self.schedule))
        object.__setattr__(self, "valves", tuple(self.valves))
        for name in ("pressure", "bore", "valve_area", "service_rate"):
            checks.positive(name, getattr(self, name))
        checks.not_negative("friction", self.friction)
        checks.rising("the brake schedule's time", [row.time for row in self.schedule])
        for row in self.schedule:
            check_command(row, self.pressure)
        if self.distributor and self.distributor.full_pressure(self.pressure) <= 0:
            raise ValueError(
                f"a pressure of {self.pressure / 1e3:g} kPa is too low to push the piston out"
            )

    def places(self, vehicles: int) -> list[int]:
        """The vehicle on which each valve is, the driver's first, in a train of so many."""
        for valve in self.valves:
            if valve.vehicle >= vehicles:
                raise ValueError(
                    f"a valve's vehicle must be 0 to {vehicles - 1}, not {valve.vehicle}"
                )
        return [0, *(int(valve.vehicle) % vehicles for valve in self.valves)]


def check_lengths(lengths: Iterable[float]) -> None:
    """Refuse a stretch of pipe that no vehicle could carry."""
    for length in lengths:
        if not SHORTEST_PIPE <= length < math.inf:
            raise ValueError(f"pipe_length must be {SHORTEST_PIPE:g} m or more, not {length:g} m")


def check_command(command: Command, pressure: float) -> None:
    """Refuse a command that no valve could obey."""
    time, reduction, _ = command
    named = f"the reduction of {reduction / 1e3:g} kPa at {time:g} s"
    if not reduction >= 0:
        raise ValueError(f"{named} must be zero or more: it is the fall below the charged pressure")
    if reduction > pressure:
        raise ValueError(f"{named} is greater than the pipe's pressure of {pressure / 1e3:g} kPa")
