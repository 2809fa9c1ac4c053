"""The chain's problems: by hand, and in the solver."""

import numpy as np
import pytest

from wagonmech import train
from wagonmech.track import Section


def vehicle(tonnes, speed=None):
    return train.Vehicle(tonnes * 1e3, 14, rotating_mass=0, resistance="none", speed=speed)


def test_problem_chain_three():
    # By symmetry: the wagons swing against each other, or together against the locomotive.
    for shape, squared in (((1, 0, -1), 20e6 / 80e3), ((1, -1, 1), 2 * 20e6 / 80e3)):
        shaken = train.Scenario(
            consist=[vehicle(m, 0.1 * v) for m, v in zip((80, 160, 80), shape, strict=True)],
            profile=[Section(200, 0)],
            position=100,
            coupler=train.Coupler(20e6),
            duration=1,
        )
        seen = train.simulate(shaken, step=1e-4, sample_interval=0.01).history
        swing = 0.1 * np.outer(np.cos(np.sqrt(squared) * seen.time), shape)
        assert seen.speed == pytest.approx(swing, abs=1e-4)


def test_problem_chain_uneven():
    tonnes = np.repeat([90, 22], 20)
    ahead = np.cumsum(tonnes)[:-1] * 1e3
    by_hand = 9.81 * 0.02 * ahead * (1 - ahead / 2240e3)
    assert (by_hand.argmax() + 1, round(by_hand.max() / 1e3)) == (12, 110)  # behind wagon 12
    coasting = train.Scenario(
        consist=[vehicle(each) for each in tonnes],
        profile=[Section(1000, 0.01), Section(1000, -0.01)],
        position=1000,
        coupler=train.Coupler(175e6, damping=2e7),  # nearly rigid
        speed=10,
        distance=600,
        duration=100,
    )
    solved = train.simulate(coasting).compression
    assert solved == pytest.approx(by_hand, abs=0.04 * by_hand.max())
