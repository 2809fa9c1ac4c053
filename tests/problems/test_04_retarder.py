"""The problems of the chapter on the retarder, by hand and by stepping through time."""

from pytest import approx
from scipy.integrate import solve_ivp


def passage(entry, f, rotating_share=0.0):
    """The exit speed and the time, through 12.5 m on 12 ‰."""
    rate = 9.81 * (0.012 - f) / (1 + rotating_share)
    run = solve_ivp(
        lambda _, y: (y[1], rate), (0, 5), (0, entry), events=lambda _, y: y[0] - 12.5, max_step=0.1
    )
    return run.y_events[0][0, 1], run.t_events[0][0]


def test_problem_retarder_wet():
    # By hand, v² falls by 2 g (f − i) l: 20.601 m²/s² when dry, and 13.538 when wet.
    assert passage(5.5, 0.096) == approx((3.106, 2.905), abs=1e-3)
    assert passage(5.5, 0.0672) == approx((4.088, 2.607), abs=1e-3)
    assert passage(4.815, 0.0672)[0] == approx(3.106, abs=1e-3)


def test_problem_retarder_measure():
    # By hand, f − i = 14.76/(2 g l) = 0.06018, times 23.68/22 if the wheels roll. The time is the
    # length over the mean speed in both cases, so a stopwatch cannot tell them apart.
    assert passage(5.0, 0.07218) == approx((3.2, 12.5 / 4.1), abs=1e-3)
    assert passage(5.0, 0.07678, 1.68 / 22) == approx((3.2, 12.5 / 4.1), abs=1e-3)
