"""A shoe as a body of its own, which a wheel may push, leave behind or climb."""

import math
from dataclasses import dataclass

from wagonmech import checks

MOST_CONTACTS = 256
"""The most shoe contacts in one train."""


@dataclass(frozen=True)
class ShoeContact:
    """One shoe on the rail ahead of one wheel. It can only push the vehicle backwards.

    The push rises at ``stiffness`` until the shoe slides or the wheel lifts, whichever takes less.
    A wheel that rolls back leaves the shoe where it is. A lifted wheel swings about the shoe's top
    edge under a constant load; once it passes the top, the shoe is gone and so is the work of the
    lift. The shoe has no mass, and the wheel no vertical inertia.

    The wheel on the other rail, its mate, drags only while the wheel presses on the shoe. So it
    adds to the push that slides the shoe and to what a standing vehicle can lean on it. It rolls
    freely before the wheel arrives, when it rolls back, and while it climbs.
    """

    vehicle: int
    """The place in the consist of the wheel's vehicle, from 0."""
    friction: float = 0.17
    """On the rail, at rest and sliding. Any value above the critical one is a stuck shoe."""
    gap: float = 0.0
    """How far the wheel must roll to touch the shoe's edge, m."""
    height: float = 0.1
    """Of the edge above the rail, m."""
    wheel_radius: float = 0.5
    """m."""
    stiffness: float = 20e6
    """Along the track, of all that yields between the vehicle's body and the shoe, N/m; assumed."""
    mate_friction: float = 0.0
    """The drag of the mate over its load. It turns the axle, so it lowers the critical friction."""

    def __post_init__(self) -> None:
        checks.whole("a contact's vehicle", self.vehicle, least=0)
        object.__setattr__(self, "vehicle", int(self.vehicle))
        for name in ("friction", "gap", "mate_friction"):
            checks.not_negative(f"a contact's {name}", getattr(self, name))
        for name in ("height", "wheel_radius", "stiffness"):
            checks.positive(f"a contact's {name}", getattr(self, name))
        if self.height >= self.wheel_radius:
            raise ValueError(
                f"a contact's height must be below its wheel_radius of {self.wheel_radius:g} m, "
                f"not {self.height:g} m"
            )

    def sliding_force(self, load: float) -> float:
        """The push that slides the shoe under this load, N; infinite if the mate makes it climb."""
        radius, mate = self.wheel_radius, self.mate_friction
        reach = math.sqrt(self.height * (2 * radius - self.height))
        if mate and self.friction * (radius - self.height) > reach - mate * radius:
            return math.inf
        return (self.friction + mate) * load

    def check_load(self, load: float) -> None:
        """Refuse a contact so soft that a wheel with this load would snap over the edge."""
        above_edge = self.wheel_radius - self.height
        least = load * self.wheel_radius**2 / above_edge**3
        if self.stiffness <= least:
            raise ValueError(
                f"the contact at vehicle {self.vehicle} needs a stiffness above {least:.4g} N/m, "
                f"not {self.stiffness:g}: a softer one gives the wheel more than one place to be"
            )


@dataclass(frozen=True)
class ShoeOutcome:
    """What became of one contact."""

    slide: float
    """How far the shoe moved along the rail, m."""
    max_lift: float
    """The wheel's greatest lift, m."""
    climbed: bool
    """Whether the wheel went over the shoe."""
