"""The layout of what the air's kernel reads and writes."""

from functools import cache

import numpy as np

MOST_STRETCHES = 3000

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
VALVE = np.dtype(
    [("delay", np.float64), ("target", np.float64)]
    + [(name, np.int64) for name in ("vehicle", "feeds", "row")],
    align=True,
)


@cache
def layout(*numbers: str) -> np.dtype[np.void]:
    """The air's record: a row of each stretch's values, these numbers, and the counts."""
    return np.dtype(
        [(name, np.float64, _ROOM) for name in _STRETCH]
        + [("state", np.int64, _ROOM)]
        + [(name, np.float64) for name in numbers]
        + [(name, np.int64) for name in ("count", "steps", "distributors")]
    )
