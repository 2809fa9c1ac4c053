"""The sample paper's two results."""

from dataclasses import dataclass

from wagonmech.laws import slope
from wagonmech.papers import Worksheet


@dataclass(frozen=True)
class Given:
    mass: float
    rotating_mass: float
    fall: float


def recompute(sheet: Worksheet) -> None:
    given = sheet.read(Given)
    gravity = slope.reduced_gravity.si(M=given.mass, M_rot=given.rotating_mass)
    gravity = sheet.result("reduced_gravity", gravity)
    sheet.result("acceleration", gravity * given.fall)
