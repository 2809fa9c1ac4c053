"""What the air's kernel reads and writes, and the assumed figures that a user cannot set."""

import math

import numpy as np

MOST_STRETCHES = 3000
RELEASE, APPLY, LAP, EMERGENCY = range(4)

CHOKED_FLOW = math.sqrt(1.4) * 125 / 216
"""A choked nozzle's mass flow, over its area times the pressure before it over √(RT)."""

USUAL_LENGTH = 13.5
"""Of pipe on a wagon, m. The ports that vent a longer stretch are larger in proportion."""
SUPPLY = 300e3
"""How far the locomotive's main reservoir is above the charged pipe, Pa. It never runs down."""
VALVE_BAND = 20e3
"""A valve opens in proportion to its pipe's distance from the target, and fully at this one, Pa."""
JUMP_OPENING = 10.0
"""The port that makes the cylinder jump, over the choke that fills it afterwards."""
CHAMBER_LAG = 0.5
"""The time constant with which a small chamber follows the pipe, s."""
EMERGENCY_FALL = 35e3
"""A pipe this far below that chamber is an emergency, Pa: it takes a steady fall of 70 kPa/s."""
EMERGENCY_TIME = 15.0
"""How long the emergency port stays open, s."""

_ROOM = (MOST_STRETCHES + 8,)
_STRETCH = (
    "pipe",
    "before",  # the pipe's pressure a step ago
    "flow",  # backwards through the hose ahead; the first and last entries stay zero
    "drive",  # what a step adds to the flow behind, for each pascal across that hose
    "per_volume",
    "reservoir",
    "cylinder",  # its air over its full volume: below the atmosphere until the piston is out
    "chamber",  # follows the pipe late: it smooths ripples, and tells a quick fall from a slow
    "ports",  # its length over the usual one
    "to_vent",  # the air that local venting may still take
    "floor",  # the pressure at which local venting ends
    "opens",  # when the emergency port does
)
_NUMBERS = (
    *("step", "atmosphere", "nozzle", "chamber_lag", "charged", "supply", "laminar", "turbulent"),
    *("valve_area", "valve_band", "dump_area", "service_rate"),
    *("reservoir_volume", "cylinder_volume", "per_reservoir", "per_cylinder"),
    "pair_volume",  # the air that levels a reservoir and a cylinder one pascal apart
    "resting",  # the cylinder with its piston home
    "releasing",  # how far above its reference the pipe must rise
    *(
        "limit",
        "jump",
        "sensitivity",
        "local_venting",
        "emergency_fall",
        "emergency_delay",
        "emergency_time",
        "jump_opening",
    ),
    *("filling_area", "charging_area", "venting_area", "emergency_area"),
    *("fed", "vented"),  # all the air that has entered and left the train
)
_COUNTS = ("count", "steps", "distributors", "graduated")

AIR = np.dtype(
    [(name, np.float64, _ROOM) for name in _STRETCH]
    + [("state", np.int64, _ROOM)]
    + [(name, np.float64) for name in _NUMBERS]
    + [(name, np.int64) for name in _COUNTS],
    align=True,
)
VALVE = np.dtype(
    [("delay", np.float64), ("target", np.float64)]
    + [(name, np.int64) for name in ("vehicle", "feeds", "row")],
    align=True,
)
