"""Djabbarov's worked example: one slope by D'Alembert's principle and by the energy formula."""

from dataclasses import dataclass

from wagonmech.laws import energy, slope
from wagonmech.papers import Worksheet


@dataclass(frozen=True)
class Given:
    g: float
    i: float
    cos_psi: float
    l: float
    v_0: float
    G: float
    n: float
    M: float
    M_red: float
    M_no_rotation: float
    F_w: float
    k_basic: float
    k_air: float
    w_good: float
    sweep_v_0_high: float
    sweep_w_low: float
    sweep_w_high: float
    sweep_i_low: float
    sweep_i_w: float
    rotating_mass_per_axle: float


def recompute(sheet: Worksheet) -> None:
    given, result = sheet.read(Given), sheet.result
    M_rot = given.n * given.rotating_mass_per_axle
    g_red = result("reduced_gravity", slope.reduced_gravity.si(g=given.g, M=given.M, M_rot=M_rot))
    result("gravity_change", 1 - g_red / given.g)
    result("gamma", given.g / g_red - 1)

    # The paper states a sine and a cosine, but no angle for the law of the driving force.
    drive = result("drive_force", given.G * given.i + given.F_w * given.cos_psi)
    reference = _by_forces(sheet, drive)

    w = given.k_basic + given.k_air

    def by_energy(**changes: float) -> float:
        example = {"v_0": given.v_0, "i": given.i, "w": w, "l": given.l, "h_r": 0.0}
        return energy.end_speed.si(g_red=g_red, **example | changes)

    for name, speed in {
        "energy": by_energy(),
        "good_runner": by_energy(w=given.w_good),
        "wind": by_energy(i=drive / given.G),
    }.items():
        result(f"{name}_gap", 1 - result(f"{name}_speed", speed) / reference)

    result("sweep_speed_first", by_energy())
    result("sweep_speed_last", by_energy(v_0=given.sweep_v_0_high))
    result("sweep_resistance_first", by_energy(w=given.sweep_w_low))
    result("sweep_resistance_last", by_energy(w=given.sweep_w_high))
    result("sweep_grade_first", by_energy(i=given.sweep_i_low, w=given.sweep_i_w))
    result("sweep_grade_last", by_energy(w=given.sweep_i_w))


def _by_forces(sheet: Worksheet, drive: float) -> float:
    """Steps 2 to 7. Returns the end speed against which the energy formula is measured."""
    given, result = sheet.read(Given), sheet.result
    basic = result("basic_resistance", given.k_basic * given.G)
    air = result("air_resistance", given.k_air * given.G)
    net = result("net_force", drive - result("resistance", basic + air))

    a = result("acceleration", slope.acceleration_from_force.si(F=net, M_red=given.M_red))
    a_no_rotation = slope.acceleration_from_force.si(F=net, M_red=given.M_no_rotation)
    result("acceleration_change", 1 - a / result("acceleration_no_rotation", a_no_rotation))

    time = result("time", slope.running_time.si(v_0=given.v_0, a=a, l=given.l))
    speed = result("speed", slope.speed_after_time.si(v_0=given.v_0, a=a, t=time))
    result("speed_kmh", speed)
    return speed
