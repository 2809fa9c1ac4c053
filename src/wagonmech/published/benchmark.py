"""Train 1 of the international benchmark of longitudinal train dynamics simulators.

The problem is by Spiryagin, Wu and Cole, Vehicle System Dynamics 55(4), 450-463, 2017, and the
results by Wu et al., the same journal 56(3), 343-365, 2018. We have both second-hand, through a
public transcription. It gives the grades as steps, and the gear as read off a plot.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from wagonmech.constants import GRAVITY
from wagonmech.published.joints import DROP_HAMMER_GEAR
from wagonmech.track import Section
from wagonmech.train import Coupler, Curve, Resistance, Scenario, Traction, Vehicle
from wagonmech.train.vehicles import KMH


class Reported(NamedTuple):
    """The least and the greatest value of one result among the simulators, in SI units."""

    six: tuple[float, float]
    """Among the six that agree closely."""
    nine: tuple[float, float]


REPORTED = {
    "max_speed": Reported((84.99 / KMH, 88.19 / KMH), (84.99 / KMH, 88.19 / KMH)),
    "mean_speed": Reported((65.01 / KMH, 65.73 / KMH), (63.91 / KMH, 65.73 / KMH)),
    "max_tension": Reported((549e3, 611e3), (549e3, 734e3)),
    "max_compression": Reported((339e3, 355e3), (144e3, 443e3)),
}
"""By the name of the result in a ``train.Outcome``."""

_TRACK_LENGTH = 56_000  # m
# One curve begins at every fourth kilometre. Its 50 m transitions are taken at twice its radius.
_RADII = (1000, 800, 600, 400, 300, 200, 200, 300, 400, 600, 800, 1000)  # m
_BRAKING_LIMITS = (37.4e3, 74.7e3, 112.1e3, 173.3e3, 216.7e3, 260e3, 325e3, 325e3)  # N, by notch

# fmt: off
# The speeds at which our source tabulates a locomotive's force, m/s.
_SPEEDS = (
    0, 0.7, 1.39, 2, 2.7, 3.3, 4, 4.7, 5.3, 6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 23, 26, 30,
)
# Where each grade begins, m, and its fall, per mille.
_FALLS = (
    (0, 0), (2093, 2.5606), (2513.969, 2.0195), (2613.969, 3.266), (2663.969, 4.1805),
    (2723.969, 5.0948), (2773.969, 6.3415), (2873.969, 9.1476), (3663.984, 6.8077),
    (3723.984, 5.8942), (3773.984, 4.8976), (3843.984, 3.6521), (3923.984, 2.4064),
    (3993.984, 1.0778), (4083.984, -0.0848), (4133.984, -0.49826), (4892.625, -1.01859),
    (4948.438, -1.835), (4998.438, -3.074), (5098.438, -3.93027), (5127.906, -4.01946),
    (9864.906, -3.84879), (9930.898, -2.80017), (9990.898, -1.8834), (10040.9, -0.88314),
    (10110.9, 0.1998), (10170.9, 1.7), (10290.9, 2.7), (11352.23, 2.7002), (11407.23, 2.5025),
    (11472.56, 1.591), (11542.56, 0.5158), (11602.56, -0.89018), (11712.56, -1.83381),
    (13603.7, -1.2534), (13681.14, 0.0659), (13751.14, 1.1447), (13811.14, 2.2234),
    (13881.14, 3.3022), (13941.14, 3.789), (13989.2, 3.7893), (14044.2, 3.7892),
    (14508.28, 3.1062), (14587.69, 1.8907), (14657.69, 0.7226), (14727.69, -0.44571),
    (14797.69, -1.61386), (14867.69, -3.48939), (24249.95, -3.86588), (24340.77, -3.09238),
    (24420.77, -2.14291), (24530.77, -1.19337), (24610.77, -0.39375), (24690.77, 0.203),
    (24770.77, 0.6028), (24850.77, 1.0277), (24940.77, 1.4274), (25010.77, 1.7522),
    (25070.77, 2.1271), (25160.77, 2.5519), (25240.77, 4.9098), (29381.74, 3.6016),
    (29451.74, 3.01), (29521.74, 2.4184), (29591.74, 1.3295), (36680.21, 0.651),
    (36824.21, -0.28337), (36904.21, -0.90829), (36974.21, -1.49157), (37044.21, -2.1868),
    (37840.85, -1.96114), (37898.58, -1.48982), (37953.58, -1.04694), (38004.85, -0.4167),
    (38104.85, 0), (38410.8, 0.2904), (38474.05, 0.774), (38534.05, 1.355), (38614.05, 2.5413),
    (39323.6, 2.3157), (39413.6, 1.8674), (39503.6, 1.3696), (39613.6, 0.8466), (39713.6, 0.4233),
    (39783.6, 0.0171),
)
# When the driver moves the handle, s, and to which notch. Below zero is dynamic braking.
_DRIVING = (
    (0, 0), (2, 1), (19, 2), (27, 3), (35, 4), (75, 5), (89, 4), (129, 5), (169, 6), (209, 7),
    (217, 6), (225, 5), (233, 4), (273, 5), (313, 6), (353, 7), (393, 8), (574, 7), (582, 6),
    (590, 5), (598, 4), (606, 3), (614, 2), (622, 1), (630, 0), (641, -1), (654, -2), (667, -3),
    (680, -4), (693, -3), (706, -2), (719, -1), (732, 0), (743, 1), (751, 2), (759, 3), (767, 4),
    (807, 5), (847, 6), (887, 7), (927, 8), (1468, 7), (1476, 6), (1484, 5), (1492, 4), (1506, 3),
    (1514, 2), (1522, 1), (1530, 0), (1541, -1), (1554, -2), (1567, -3), (1580, -4), (1593, -5),
    (1606, -6), (1619, -7), (1632, -8), (1650, -7), (1663, -6), (1676, -5), (1689, -4), (1702, -3),
    (1715, -2), (1728, -1), (1741, 0), (1752, 1), (1760, 2), (1768, 3), (1776, 4), (1816, 5),
    (1856, 6), (1896, 7), (1936, 8), (1944, 7), (1952, 6), (1960, 5), (1968, 4), (1976, 3),
    (1984, 2), (1992, 1), (2000, 0), (2011, -1), (2024, -2), (2037, -1), (2050, 0), (2061, 1),
    (2069, 2), (2077, 3), (2085, 4), (2125, 5), (2165, 6), (2205, 7), (2227, 6), (2235, 5),
    (2243, 4), (2251, 3), (2259, 4), (2299, 5), (2339, 6), (2353, 5), (2385, 4), (2425, 5),
    (2465, 6), (2473, 5), (2481, 4), (2521, 5), (2561, 6), (2576, 5), (2584, 4), (2624, 5),
    (2664, 6), (2672, 5), (2680, 4), (2688, 3), (2696, 4), (2736, 5), (2776, 6), (2792, 5),
    (2800, 4), (2840, 5), (2880, 6), (2888, 5), (2896, 4), (2936, 5), (2976, 6), (2984, 5),
    (2992, 4), (3032, 5), (3072, 6), (3080, 5), (3088, 4), (3096, 3),
)
# fmt: on


def train_one(
    lag: float = 1.0, stiffness: float = 700e6, speeds: Sequence[float] = _SPEEDS
) -> Scenario:
    """Two locomotives and 50 wagons of 128 t, driven for 47 km from rest.

    The arguments are our choices, where the problem as we have it says nothing.

    Args:
        lag: The time constant with which a locomotive's force follows the handle, s.
        stiffness: Of a joint whose gears are stuck, N/m.
        speeds: A locomotive's force runs straight between its values at these, m/s.
    """
    locomotives = [
        Vehicle(134e3, 22.95, 6, 0, resistance=_resistance(134, 6, factor), traction_delay=0)
        for factor in (3.2, 1)  # the leading one meets the air
    ]
    # The wagons run in pairs, joined by a bar with no slack.
    pair = [
        Vehicle(128e3, 15, 4, 0, slack=slack, resistance=_resistance(128, 4)) for slack in (0, None)
    ]
    effort = {n: Curve(speeds, [_effort(n, v) for v in speeds]) for n in range(-8, 9)}
    return Scenario(
        consist=locomotives + 25 * pair,
        profile=_profile(),
        position=3000,
        coupler=Coupler(stiffness, slack=0.01, gear=DROP_HAMMER_GEAR),
        distance=47_000,
        duration=5000,
        curve_constant=6116 / GRAVITY,  # 6116 N/t over the radius
        traction=Traction(effort, _DRIVING, lag),
    )


def _resistance(tonnes: float, axles: int, factor: float = 1.0) -> Resistance:
    """In N/t, 2.943 + 89.2/(axle load) + 0.0306 V + 0.122 V²/(mass), with t and km/h."""
    terms = (2.943 * tonnes + 89.2 * axles, 0.0306 * tonnes * KMH, 0.122 * KMH * KMH)
    return Resistance(*(factor * each for each in terms))


def _effort(notch: int, speed: float) -> float:
    """One locomotive's force, N: limits of force and power, fitted to its tables within 0.1 kN."""
    per_watt = 1 / speed if speed else math.inf
    if notch > 0:
        return min(75e3 * notch, 50.11e3 * notch * notch * per_watt)
    if notch < 0:
        return -min(233.85e3 * speed, _BRAKING_LIMITS[-notch - 1], 3600e3 * per_watt)
    return 0.0


def _profile() -> list[Section]:
    radii: dict[float, float] = {}
    for number, radius in enumerate(_RADII, start=1):
        for offset, value in ((0, 2 * radius), (50, radius), (350, 2 * radius), (400, math.inf)):
            radii[4000 * number + offset] = value
    falls = {start: fall / 1000 for start, fall in _FALLS}
    sections, fall, bend = [], 0.0, math.inf
    for start, end in pairwise(sorted({*falls, *radii, _TRACK_LENGTH})):
        fall, bend = falls.get(start, fall), radii.get(start, bend)
        sections.append(Section(end - start, fall, curve_radius=bend))
    return sections
