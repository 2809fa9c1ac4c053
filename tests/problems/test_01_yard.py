"""The first chapter's problems: by energy heights, and by integrating Newton's law."""

import math

import pytest
from scipy.integrate import solve_ivp

G = 9.81


def coast(speed, net_fall, length):
    """The distance and the speed at which a point reaches the length, or stops."""

    def ended(_, state):
        return min(length - state[0], state[1])

    ended.terminal = True
    run = solve_ivp(
        lambda _, y: (y[1], G * net_fall), (0, 1e3), (0, speed), events=ended, max_step=1
    )
    return run.y[:, -1]


def test_problem_yard_height():
    def height(speed):
        return speed**2 / (2 * G)

    drop = 4.5e-3 * 450 + height(3 / 3.6) - height(1.4)
    removed = height(1.4) + drop - 0.8e-3 * 450 - height(5 / 3.6)
    assert (drop, removed) == pytest.approx((1.96, 1.60), abs=0.005)
    assert coast(1.4, drop / 450 - 4.5e-3, 450) == pytest.approx((450, 3 / 3.6))
    assert coast(1.4, (drop - removed) / 450 - 0.8e-3, 450) == pytest.approx((450, 5 / 3.6))


def test_problem_yard_curve():
    loss = (1.5 + 700 / 200 - 1) / 1000
    stop, least = (5 / 3.6) ** 2 / (2 * G * loss), math.sqrt(2 * G * loss * 80)
    assert (stop, least) == pytest.approx((24.6, 2.51), rel=0.002)
    assert coast(5 / 3.6, -loss, 80)[0] == pytest.approx(stop)
    assert coast(0.99 * least, -loss, 80)[0] < 79
    assert coast(1.01 * least, -loss, 80)[0] == pytest.approx(80)
