"""Turanov, Gordienko and Saidivaliev (2018): a wagon braked to rest in a retarder."""

import cmath
from dataclasses import dataclass

from wagonmech.laws import retarder, slope
from wagonmech.papers import Worksheet


@dataclass(frozen=True)
class Given:
    fall: float
    weight: float
    wind_force: float
    resisting_force: float
    reduced_mass: float
    entry_speed: float
    friction: float


def recompute(sheet: Worksheet) -> None:
    given = sheet.read(Given)
    v_0 = given.entry_speed

    # The route by forces. The paper takes the fall as the angle.
    drive = slope.driving_force.si(G=given.weight, psi=given.fall, F_w=given.wind_force)
    net_force = sheet.result("drive_force", drive) - given.resisting_force
    acceleration = slope.acceleration_from_force.si(F=net_force, M_red=given.reduced_mass)
    deceleration = sheet.result("deceleration", -acceleration)
    time = sheet.result("time", v_0 / deceleration)
    for t in (1.0, 1.2, 1.4, 1.5, 1.6):
        speed = slope.speed_after_time.si(v_0=v_0, a=-deceleration, t=t)
        sheet.result(f"speed_at_{t}".replace(".", "_"), speed)
    by_forces = sheet.result("distance_from_time", v_0 * time - deceleration * time**2 / 2)

    by_energy = sheet.result(
        "distance", retarder.small_angle_distance.si(v_0=v_0, f=given.friction, i=given.fall)
    )
    sheet.result("imaginary_speed", cmath.sqrt(v_0**2 - 2 * deceleration * by_energy).imag)
    sheet.result("distance_gap", 1 - by_forces / by_energy)
