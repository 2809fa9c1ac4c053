"""The draft gears' problems: by the balance of energy, and in the solver."""

from dataclasses import replace

import numpy as np
import pytest

from wagonmech import published, train
from wagonmech.track import Section

WAGON = train.Vehicle(80e3, 14, rotating_mass=0, resistance="none")
TRACK = {"profile": [Section(2000, 0)], "position": 1000}


def test_problem_gear_limit():
    gear = published.DROP_HAMMER_GEAR
    forces = np.linspace(0, 500e3, 1001)
    work = np.trapezoid(forces, np.interp(forces, gear.loading, gear.deflection))
    speed = np.sqrt(4 * work / (94e3 * 22e3 / 116e3))
    assert 3.6 * speed == pytest.approx(4.0, abs=0.05)
    impact = train.Scenario(
        consist=[replace(WAGON, mass=22e3), replace(WAGON, mass=94e3, speed=speed)],
        coupler=train.Coupler(175e6, gear=gear),
        duration=0.3,
        **TRACK,
    )
    assert train.simulate(impact).max_compression == pytest.approx(500e3, rel=0.01)


def test_problem_gear_run_in():
    hold, slack, preload, slope = 400e3, 0.04, 220e3, 560e3 / 0.09
    travel = np.roots([slope, 2 * preload - hold, -hold * slack / 2]).max()
    peak, shortening = preload + slope * travel, slack + 2 * travel
    drop = np.sqrt(hold * shortening / 80e3)
    by_hand = (travel, peak, drop, drop / shortening)
    assert by_hand == pytest.approx((0.0328, 424e3, 0.727, 6.88), rel=0.005)
    gear = train.Gear([0, 0.09], [preload, 780e3], [33e3, 117e3])
    held = train.Scenario(
        consist=[replace(WAGON, resistance=train.Resistance(a=hold)), *[WAGON] * 59],
        coupler=train.Coupler(175e6, slack, gear=gear),
        speed=10,
        start="stretched",
        duration=7,
        **TRACK,
    )
    run = train.simulate(held)
    solved = (run.compression[30], 10 - run.speeds[:30].mean(), (run.speeds < 9.7).sum() / 7)
    assert solved == pytest.approx(by_hand[1:], rel=0.05)
