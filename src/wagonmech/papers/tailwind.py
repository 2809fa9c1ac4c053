"""The tail-wind paper's worked example, step by step."""

from dataclasses import dataclass
from math import cos, sin

from wagonmech.laws import slope
from wagonmech.papers import Worksheet


@dataclass(frozen=True)
class Given:
    psi: float
    l: float
    v_0: float
    G: float
    M_red: float
    F_w: float
    F_side: float
    f_roll: float
    f_flange: float
    k_air: float


def recompute(sheet: Worksheet) -> None:
    given, result = sheet.read(Given), sheet.result
    result("angle", given.psi)
    drive = result("drive_force", slope.driving_force.si(G=given.G, psi=given.psi, F_w=given.F_w))

    # The paper's equation 2, in which the wind adds to the load on the rails.
    load = given.G * cos(given.psi) + given.F_w * sin(given.psi)
    rolling = result("rolling_friction", given.f_roll * load)
    flange = result("flange_friction", given.f_flange * given.F_side)
    friction_side = result("total_friction", rolling + flange)
    air = result("air_resistance", given.k_air * given.G)

    def run(case: str, friction: float) -> tuple[float, float]:
        holding = result(f"holding_force{case}", friction + air)
        net = result(f"net_force{case}", drive - holding)
        a = result(
            f"acceleration{case}", slope.acceleration_from_force.si(F=net, M_red=given.M_red)
        )
        time = result(f"time{case}", slope.running_time.si(v_0=given.v_0, a=a, l=given.l))
        speed = result(f"speed{case}", slope.speed_after_time.si(v_0=given.v_0, a=a, t=time))
        result(f"speed{case}_kmh", speed)
        return time, speed

    time, speed = run("", rolling)
    run("_side", friction_side)
    result("summary_time", time)
    result("summary_speed", speed)
