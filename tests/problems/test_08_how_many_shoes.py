"""The problems of the chapter on securing."""

import math

import pytest

from wagonmech.laws import holding, shoe
from wagonmech.securing import rule_count

STILL = {"rho": 1.225, "A_d": 0, "v_w": 0}


def test_problem_shoes_uncoupled():
    # By hand: 160 (1.5 × 2 + 1)/200 = 3.2 shoes before, and 80 (1.5 × 5 + 1)/200 = 3.4 after.
    assert rule_count(160, 0.002).shoes == rule_count(80, 0.005).shoes == 4
    grips = [
        holding.runaway_force.si(M=wagons * 80e3, i=fall, w=0.028 / 27, **STILL) / (4 * 98.1e3)
        for wagons, fall in [(40, 0.002), (20, 0.005)]
    ]
    # A wagon weighs eight wheel loads, and starts against 1.037 N/kN.
    by_hand = [40 * 8 * 0.963e-3 / 4, 20 * 8 * 3.963e-3 / 4]
    assert grips == pytest.approx(by_hand, rel=1e-3)


def test_problem_shoes_hand_brakes():
    load = 84e3 * 9.81 / 8
    drive = holding.runaway_force.si(M=30 * 84e3, i=0.006, w=0.028 / 28, **STILL)
    left = drive - shoe.wheelset_slide_force.si(f=0.17, f_mate=0.10, q=load, n_s=2)
    per_wagon = 4 * min(0.27 * 18e3, 2 * 0.15 * load)
    # By hand, in kN: 123.6 drive the group, the shoes hold 55.6, and each brake 19.44.
    assert left / per_wagon == pytest.approx((123.6 - 55.6) / 19.44, rel=1e-3)
    assert math.ceil(left / per_wagon) == 4
