"""The design assignment of each part of the book: a student's own data, and a check of answers."""

import hashlib
import math
from collections.abc import Mapping
from typing import Any, Literal

import pint

from wagonmech.constants import AIR_GAS_CONSTANT, GRAVITY, ROTATING_MASS_PER_AXLE
from wagonmech.laws import chain, holding, hump, shoe, slope, wind
from wagonmech.securing import rule_count
from wagonmech.units import Q, to_si

__all__ = ["check", "data"]

_TOLERANCE = 0.01
_ROTATING = 4 * ROTATING_MASS_PER_AXLE

_Numbers = Mapping[str, float]
_Answers = dict[str, tuple[float, str]]  # each in SI, with its unit; an int must be met exactly


def _hump(d: _Numbers) -> _Answers:
    g_bad, g_good = (
        slope.reduced_gravity.si(M=d[f"{each}_mass"], M_rot=_ROTATING) for each in ("bad", "good")
    )
    curves = (0.56 * d["switches"] + 0.23 * math.degrees(d["turn"])) * 1e-3 * d["mean_speed"] ** 2
    rho = wind.air_density.si(p_air=101325, R_air=AIR_GAS_CONSTANT, T_air=d["temperature"])
    drag = -wind.force.si(rho=rho, A_d=d["drag_area"], u=d["mean_speed"] + d["head_wind"])
    route = {"l": d["length"], "v_0": d["humping_speed"], "h_curves": curves}
    air = drag * d["length"] / (d["bad_mass"] * GRAVITY)
    height = hump.needed_height.si(w=d["bad_resistance"], h_air=air, g_red=g_bad, **route)
    braking = hump.needed_braking.si(
        H_hump=height, w=d["good_resistance"], h_air=0, g_red=g_good, v_1=d["exit_speed"], **route
    )
    gain = slope.acceleration.si(g_red=g_good, i=d["first_fall"], w=d["good_resistance"])
    return {
        "height": (height, "m"),
        "braking": (braking, "m"),
        "retarders": (math.ceil(braking / d["retarder_height"]), ""),
        "first_length": ((d["entry_limit"] ** 2 - d["humping_speed"] ** 2) / (2 * gain), "m"),
    }


def _shoes(d: _Numbers) -> _Answers:
    wagons = round(d["upper_wagons"] + d["lower_wagons"])
    fall = (d["upper_wagons"] * d["upper_fall"] + d["lower_wagons"] * d["lower_fall"]) / wagons
    push = holding.runaway_force.si(
        M=wagons * d["mass"], i=fall, w=0, rho=1.25, A_d=d["drag_area"], v_w=d["wind"]
    )
    one_shoe = shoe.slide_force.si(f=d["friction"], q=d["mass"] * GRAVITY / 8, n_s=1)
    return {
        "rule_shoes": (rule_count(4 * wagons, fall, wind_speed=d["wind"]).shoes, ""),
        "push": (push, "N"),
        "shoes": (math.ceil(d["safety_factor"] * push / one_shoe), ""),
        "hand_brakes": (math.ceil(d["safety_factor"] * push / d["hand_brake"]), ""),
    }


def _train(d: _Numbers) -> _Answers:
    mass, length = d["wagons"] * d["mass"], d["wagons"] * d["wagon_length"]
    weight, change = mass * GRAVITY, d["grade_break"]
    radius = weight * length / (8 * d["sag_limit"])
    if radius * change < length:  # the curve is shorter than the train
        radius = 8 * length * (change / 4 - d["sag_limit"] / weight) / change**2
    squeeze = chain.braking_squeeze.si(
        F_brake=d["braking"] * weight, L_train=length, c_brake=d["wave_speed"], t_fill=1
    )
    return {
        "radius": (radius, "m"),
        "fill_time": (squeeze / d["braking_limit"], "s"),
        "coupling_speed": (math.sqrt(8 * d["gear_capacity"] / (d["mass"] + _ROTATING)), "m/s"),
    }


def _collision(d: _Numbers) -> _Answers:
    wagons = d["cut_wagons"] + d["standing_wagons"]
    joint = shoe.coupled_speed.si(M=d["cut_wagons"], M_stand=d["standing_wagons"], v=d["speed"])
    mass, reduced = wagons * d["mass"], wagons * (d["mass"] + _ROTATING)
    one_shoe = d["friction"] * d["mass"] * GRAVITY / 8
    wheelset = one_shoe * (1 + d["mate_friction"] / d["friction"])
    group = {"M_red": reduced, "v_0": joint, "M": mass, "w": d["resistance"], "i": d["fall"]}
    slide = shoe.slide_distance.si(F_slide=d["laid_shoes"] * wheelset, **group)
    pull = mass * GRAVITY * (d["fall"] - d["resistance"])
    return {
        "joint_speed": (joint, "m/s"),
        "slide": (slide, "m"),
        "safe_speed": (d["speed"] * math.sqrt(d["clear_length"] / slide), "m/s"),
        "shoes": (math.ceil((reduced * joint**2 / (2 * d["clear_length"]) + pull) / one_shoe), ""),
    }


_SOLUTIONS = {"hump": _hump, "shoes": _shoes, "train": _train, "collision": _collision}
# The least and the greatest of each datum, its step and its unit.
_RANGES: dict[str, dict[str, tuple[float, float, float, str]]] = {
    "hump": {
        "length": (330, 450, 5, "m"),
        "switches": (4, 7, 1, ""),
        "turn": (40, 80, 2, "deg"),
        "mean_speed": (3.5, 4.5, 0.1, "m/s"),
        "humping_speed": (1.2, 1.7, 0.1, "m/s"),
        "bad_mass": (22, 28, 1, "t"),
        "bad_resistance": (3.5, 4.5, 0.1, "N/kN"),
        "drag_area": (9, 12, 0.5, "m^2"),
        "head_wind": (2, 6, 0.5, "m/s"),
        "temperature": (248, 268, 1, "K"),
        "good_mass": (70, 90, 1, "t"),
        "good_resistance": (0.5, 0.9, 0.1, "N/kN"),
        "exit_speed": (1.0, 1.4, 0.1, "m/s"),
        "retarder_height": (1.0, 1.3, 0.1, "m"),
        "first_fall": (35, 50, 1, "permille"),
        "entry_limit": (4.5, 5.5, 0.1, "m/s"),
    },
    "shoes": {
        "upper_wagons": (8, 30, 1, ""),
        "upper_fall": (2, 5, 0.1, "permille"),
        "lower_wagons": (8, 30, 1, ""),
        "lower_fall": (1.1, 1.9, 0.1, "permille"),
        "mass": (40, 90, 1, "t"),
        "wind": (8, 20, 1, "m/s"),
        "drag_area": (40, 100, 5, "m^2"),
        "friction": (0.12, 0.2, 0.01, ""),
        "hand_brake": (12, 24, 1, "kN"),
        "safety_factor": (1.3, 1.8, 0.1, ""),
    },
    "train": {
        "wagons": (55, 75, 1, ""),
        "mass": (75, 92, 1, "t"),
        "wagon_length": (12, 15, 0.5, "m"),
        "grade_break": (24, 32, 1, "permille"),
        "sag_limit": (120, 230, 10, "kN"),
        "braking": (70, 100, 5, "N/kN"),
        "wave_speed": (200, 300, 10, "m/s"),
        "braking_limit": (100, 180, 10, "kN"),
        "gear_capacity": (40, 70, 1, "kJ"),
    },
    "collision": {
        "cut_wagons": (10, 25, 1, ""),
        "standing_wagons": (20, 40, 1, ""),
        "mass": (60, 90, 1, "t"),
        "speed": (1.0, 1.8, 0.1, "m/s"),
        "fall": (1.0, 2.0, 0.1, "permille"),
        "resistance": (0.8, 1.2, 0.1, "N/kN"),
        "laid_shoes": (4, 6, 1, ""),
        "friction": (0.14, 0.2, 0.01, ""),
        "mate_friction": (0.1, 0.18, 0.01, ""),
        "clear_length": (3, 6, 0.5, "m"),
    },
}


def data(assignment: str, variant: int) -> dict[str, "pint.Quantity[Any]"]:
    """The data of one variant. They are the same on every computer.

    Args:
        assignment: ``"hump"``, ``"shoes"``, ``"train"`` or ``"collision"``.
        variant: Any whole number from 1.
    """
    if assignment not in _RANGES:
        raise ValueError(f"there is no assignment {assignment!r}; choose {', '.join(_RANGES)}")
    if isinstance(variant, bool) or not hasattr(variant, "__index__") or variant < 1:
        raise ValueError(f"a variant is a whole number from 1, not {variant!r}")
    found = {}
    for name, (least, greatest, step, unit) in _RANGES[assignment].items():
        draw = int(hashlib.sha256(f"{assignment} {variant} {name}".encode()).hexdigest(), 16)
        steps = draw % (round((greatest - least) / step) + 1)
        found[name] = Q(round(least + steps * step, 6), unit)
    return found


def check(assignment: str, variant: int, **answers: Any) -> dict[str, Literal["right", "wrong"]]:
    """Mark some or all of a variant's answers, without showing the right ones.

    A count must be exact. Any other answer is a quantity, and must be within 1 %.

    Example:
        >>> from wagonmech import Q, assignments
        >>> assignments.check("hump", 1, height=Q(30, "m"))
        {'height': 'wrong'}
    """
    given = {
        name: float(value.to_base_units().magnitude)
        for name, value in data(assignment, variant).items()
    }
    wanted = _SOLUTIONS[assignment](given)
    if not answers or set(answers) - set(wanted):
        raise TypeError(f"the answers to {assignment!r} are named {', '.join(wanted)}")
    marks: dict[str, Literal["right", "wrong"]] = {}
    for name, answer in answers.items():
        right, unit = wanted[name]
        allowed = 0 if isinstance(right, int) else _TOLERANCE * right
        marks[name] = "right" if abs(to_si(answer, unit, name) - right) <= allowed else "wrong"
    return marks
