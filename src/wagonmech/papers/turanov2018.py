"""Turanov, Gordienko and Saidivaliev (2018): a wagon braked to rest in a retarder."""

import cmath

from wagonmech.laws import retarder, slope
from wagonmech.papers import Worksheet


def recompute(sheet: Worksheet) -> None:
    given = sheet.given
    v_0 = given.entry_speed

    # The route by forces, whose inputs are all stated. The paper takes the fall as the angle.
    drive = slope.driving_force.si(G=given.weight, psi=given.fall, F_w=given.wind_force)
    net_force = sheet.result("drive_force", drive) - given.resisting_force
    acceleration = slope.acceleration_from_force.si(F=net_force, M_red=given.reduced_mass)
    deceleration = sheet.result("deceleration", -acceleration)
    time = sheet.result("time", v_0 / deceleration)
    for t in (1.0, 1.2, 1.4, 1.5, 1.6):
        speed = slope.speed_after_time.si(v_0=v_0, a=-deceleration, t=t)
        sheet.result(f"speed_at_{t}".replace(".", "_"), speed)
    by_forces = sheet.result("distance_from_time", v_0 * time - deceleration * time**2 / 2)

    # The route by energy needs f, which is not stated. The paper's own resisting force, which
    # includes every kind, gives the nominal value; a typical retarder gives the other end.
    frictions = (
        given.resisting_force / given.weight,
        given.retarder_height / given.retarder_length,
    )
    distances = [retarder.small_angle_distance.si(v_0=v_0, f=f, i=given.fall) for f in frictions]
    for name, values in {
        "distance": distances,
        "imaginary_speed": [cmath.sqrt(v_0**2 - 2 * deceleration * l).imag for l in distances],
        "distance_gap": [(l - by_forces) / l for l in distances],
    }.items():
        sheet.underdetermined(name, values[0], min(values), max(values))
