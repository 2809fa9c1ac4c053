"""A standing group on shoes: the operating rule's count and, beside it, the physics. SI units.

A study aid, not an operating instruction.
"""

from wagonmech.securing.forces import Group, Hold, Shoes, hold
from wagonmech.securing.refusals import SecuringError
from wagonmech.securing.rule import (
    GENTLE_FALL,
    HEAVY_RATE,
    LEVEL_FALL,
    LIGHT_RATE,
    OIL_FACTOR,
    RULE_AXLES,
    WIND_SHOES,
    RuleCount,
    Step,
    rule_count,
)

__all__ = [
    "GENTLE_FALL",
    "HEAVY_RATE",
    "LEVEL_FALL",
    "LIGHT_RATE",
    "OIL_FACTOR",
    "RULE_AXLES",
    "WIND_SHOES",
    "Group",
    "Hold",
    "RuleCount",
    "SecuringError",
    "Shoes",
    "Step",
    "hold",
    "rule_count",
]
