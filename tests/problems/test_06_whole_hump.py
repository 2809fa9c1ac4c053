"""The problems of the chapter on a whole hump, each solved by two routes."""

import math

import pytest
from scipy.optimize import brentq

from wagonmech.laws import hump
from wagonmech.rolling import Cut, roll
from wagonmech.track import Section


def test_problem_hump_row():
    gravity, mean = 9.81 * 40 / 41.68, 5.0
    per_squared_speed = (0.56 * 2 + 0.23 * 20) * 1e-3 + 1.225 * 11.6 / 2 * 80 / (40e3 * 9.81)
    for _ in range(2):
        left = 25 / (2 * gravity) + (3e-3 - 2e-3) * 80 - per_squared_speed * mean**2
        speed = math.sqrt(2 * gravity * left)
        mean = (5 + speed) / 2
    assert (speed, 80 / mean) == pytest.approx((4.82, 16.3), rel=1e-3)

    section = Section(80, 3e-3, switches=2, turn=math.radians(20))
    run = roll([section], Cut(mass=40e3, resistance=2e-3, drag_area=11.6), 5)
    assert (run.end_speed, run.time) == pytest.approx((speed, 80 / mean), rel=1e-3)


def test_problem_hump_norm():
    height = 1.75 * (0.70 + 0.40 + 0.60) + 0.10 - 1.7**2 / (2 * 9.2)
    # By hand: the factor adds 0.75 × 1.70 m, and all of it may go to resistance over the 400 m.
    by_hand = 1.75e-3 + 0.75 * 1.70 / 400
    others = {"l": 400, "h_curves": 0.40, "h_air": 0.60, "v_0": 1.7, "g_red": 9.2}
    found = brentq(lambda w: hump.needed_height.si(w=w, **others) + 0.10 - height, 0, 0.01)
    assert (height, found) == pytest.approx((2.918, by_hand), rel=1e-4)
