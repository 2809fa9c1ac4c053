"""Smirnov and Vidyushenkov: a cut of tank wagons runs into a group that stands on shoes."""

import math
from types import SimpleNamespace

from scipy.integrate import solve_ivp

from wagonmech.constants import AIR_GAS_CONSTANT, GRAVITY
from wagonmech.laws import shoe, slope, wind
from wagonmech.papers import Worksheet


def recompute(sheet: Worksheet) -> None:
    given = sheet.given
    cut_mass = sheet.result("cut_mass", given.cut_wagons * given.m)
    _approach(sheet, cut_mass)
    _impact(sheet, cut_mass)
    _force_route(sheet)
    _energy_route(sheet)
    _moment_route(sheet)


def _approach(sheet: Worksheet, cut_mass: float) -> None:
    given = sheet.given
    speeds = [
        _end_speed(given, cut_mass, share)
        for share in (given.trailing_share, given.trailing_share_low, given.trailing_share_high)
    ]
    for name in ("impact_speed", "impact_speed_kmh"):
        sheet.underdetermined(name, speeds[0], min(speeds), max(speeds))


def _end_speed(given: SimpleNamespace, cut_mass: float, trailing_share: float) -> float:
    """The paper's equation (1) as printed: the wind adds to the speed, and drag is over M."""
    rotating_mass = given.cut_wagons * given.axles * given.axle_rotating_mass
    g_red = slope.reduced_gravity.si(M=cut_mass, M_rot=rotating_mass)
    a_0 = slope.acceleration.si(g_red=g_red, i=given.i, w=given.w)
    rho = wind.air_density.si(p_air=given.p_air, R_air=AIR_GAS_CONSTANT, T_air=given.T_air)
    drag_area = given.C_x * given.S * (1 + trailing_share * (given.cut_wagons - 1))
    mu = wind.drag_factor.si(rho=rho, A_d=drag_area, M_red=cut_mass)
    v_w = given.wind_speed * math.cos(given.beta)
    # In v²/2 the equation stays regular where a cut stops short, and that cut ends at zero speed.
    run = solve_ivp(
        lambda _, energy: wind.acceleration.si(a_0=a_0, mu=mu, v=_speed(energy[0]), v_w=v_w),
        (0, given.l),
        [given.v_0**2 / 2],
        rtol=1e-10,
        atol=1e-12,
    )
    return _speed(run.y[0, -1])


def _speed(energy_per_mass: float) -> float:
    return math.sqrt(2 * max(energy_per_mass, 0))


def _impact(sheet: Worksheet, cut_mass: float) -> None:
    given = sheet.given
    sheet.result("kinetic_energy", cut_mass * given.v_impact**2 / 2)
    capacity = sheet.result("gear_capacity", given.gears * given.gear_energy)
    threshold = sheet.result("threshold_energy", capacity / (1 - given.other_losses))
    sheet.result("threshold_speed", _speed(threshold / cut_mass))


def _force_route(sheet: Worksheet) -> None:
    given = sheet.given
    cosine = sheet.result("contact_cosine", (given.R - given.h / 2) / given.R)
    angle = sheet.result("contact_angle", math.acos(cosine))
    force = sheet.result("wheel_force", _wheel_load(given) * math.tan(angle))
    sheet.result("three_wagon_force", given.n_lift * force)


def _energy_route(sheet: Worksheet) -> None:
    given = sheet.given

    def climbing_speed(wagons: float) -> float:
        return float(
            shoe.roll_over_speed.si(n_lift=wagons, m=given.m, h=given.h, M=_group_mass(given))
        )

    speed = sheet.result("climb_speed", climbing_speed(given.n_lift))
    sheet.result("climb_speed_kmh", speed)
    # Seven shoes on one rail: at the most one under every axle, at the least one to a wagon.
    nominal, low, high = (
        climbing_speed(math.ceil(given.more_shoes / shoes_per_wagon))
        for shoes_per_wagon in (given.shoes_per_wagon, given.axles, 1)
    )
    for name in ("climb_speed_seven", "climb_speed_seven_kmh"):
        sheet.underdetermined(name, nominal, low, high)


def _moment_route(sheet: Worksheet) -> None:
    given = sheet.given
    q = sheet.result("wheel_load", _wheel_load(given))
    roll_over = sheet.result(
        "roll_over_force", shoe.roll_over_force.si(n_s=given.n_s, q=q, R=given.R, h=given.h)
    )
    resistance = sheet.result("rolling_resistance", _group_mass(given) * GRAVITY * given.w)
    total = sheet.result("total_force", roll_over + resistance)
    sheet.result("traction_share", total / given.tractive_force)
    slide = sheet.result("slide_force", shoe.slide_force.si(f=given.f, q=q, n_s=given.n_s))
    sheet.result("force_ratio", total / slide)


def _wheel_load(given: SimpleNamespace) -> float:
    return float(given.m * GRAVITY / (2 * given.axles))


def _group_mass(given: SimpleNamespace) -> float:
    return float((given.cut_wagons + given.standing_wagons) * given.m)
