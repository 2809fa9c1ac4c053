"""The sample paper's two results."""

from wagonmech.laws import slope
from wagonmech.papers import Worksheet


def recompute(sheet: Worksheet) -> None:
    given = sheet.given
    gravity = slope.reduced_gravity.si(M=given.mass, M_rot=given.rotating_mass)
    gravity = sheet.result("reduced_gravity", gravity)
    sheet.result("acceleration", gravity * given.fall)
