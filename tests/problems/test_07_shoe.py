"""The problems of the chapter on the shoe."""

import numpy as np
import pytest

from wagonmech.laws import shoe
from wagonmech.track import Section
from wagonmech.train import Coupler, Resistance, Scenario, Vehicle, simulate


def test_problem_shoe_skid_or_turn():
    cos = 0.355 / 0.475
    sin = np.sqrt(1 - cos**2)
    # The forces on the shoe, along and down, per unit of load, if the wheel rubs on it.
    sole, edge = np.linalg.solve([[-0.14, sin - 0.14 * cos], [1, cos + 0.14 * sin]], [0.20, 1])
    drag = 0.14 * (sole + edge)
    assert drag < 0.18  # so the wheelset turns
    assert sole == pytest.approx(0.578, abs=1e-3)

    mate = shoe.mate_friction.si(f=0.20, f_edge=0.14, f_rail=0.18, R=0.475, h=0.12)
    push = shoe.wheelset_slide_force.si(f=0.20, f_mate=mate, q=100e3, n_s=1)
    assert push == pytest.approx((0.20 + drag) * 100e3)
    assert push == pytest.approx(35.1e3, abs=50)


def test_problem_shoe_room():
    slowing = 9.81 * (3 * 0.32 / (8 * 30) + 0.001 - 0.0015)
    impact = 3 * np.sqrt(2 * slowing * 5)
    assert impact == pytest.approx(1.76, abs=0.005)

    drag = Resistance(a=2400e3 * 9.81 * 0.001)
    group = Vehicle(2400e3, 420, axles=120, rotating_mass=0, resistance=drag, shoes=3)
    run = Scenario(
        consist=[group],
        profile=[Section(2000, 0.0015)],
        position=1000,
        coupler=Coupler(1e6),
        duration=30,
        speed=shoe.coupled_speed.si(M=800e3, M_stand=1600e3, v=impact),
        mate_friction=0.15,
    )
    assert simulate(run).distance == pytest.approx(5, rel=1e-3)
