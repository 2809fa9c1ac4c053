"""Figures from outside the five papers that several chapters share, in SI units.

Each says where it comes from. The measured ones reached us second-hand: they were read off
published plots by the public project gaussdynamics/th, and we have not seen the originals.

Example:
    >>> from wagonmech import published, train
    >>> joint = train.Coupler(175e6, 0.065, published.BODY_DAMPING, published.DROP_HAMMER_GEAR)
    >>> brake = train.Brake(at=0, wave_speed=250, build_up=published.MEASURED_EMERGENCY_FILL)
    >>> print(f"{joint.gear.loading[-1] / 1e3:.0f} kN, full after {brake.build_up.x[-1]:.0f} s")
    2126 kN, full after 14 s
"""

from wagonmech.published.brakes import MEASURED_EMERGENCY_FILL, TRACTION_RULES_FILL
from wagonmech.published.joints import BODY_DAMPING, BODY_DAMPING_RANGE, DROP_HAMMER_GEAR

__all__ = [
    "BODY_DAMPING",
    "BODY_DAMPING_RANGE",
    "DROP_HAMMER_GEAR",
    "MEASURED_EMERGENCY_FILL",
    "TRACTION_RULES_FILL",
]
