"""The problems of the chapter on energy, by hand with heights and by the laws of acceleration."""

from pytest import approx
from scipy.optimize import brentq

from wagonmech.laws import energy, slope


def after(v_0, g_red, i, w, l):
    return slope.end_speed.si(v_0=v_0, a=slope.acceleration.si(g_red=g_red, i=i, w=w), l=l)


def test_problem_energy_rise():
    # By hand: the rise takes 0.66 m of energy height, and the fall gives 0.9 m.
    least, far_end = 3.4658, 4.0472
    # Run backwards from rest at the top, the rise is a fall on which the resistance helps.
    assert after(0, 9.1, 0.008, -0.003, 60) == approx(least, abs=1e-4)
    assert after(0, 9.1, 0.012, 0.003, 100) == approx(far_end, abs=1e-4)
    # Over the whole length the formula misses the stop, and lets even a wagon at rest through.
    assert energy.end_speed.si(v_0=0, g_red=9.1, i=0.72 / 160, w=0.003, l=160, h_r=0) > 0


def test_problem_energy_runners():
    # By hand: the light wagon ends with v² = 2.89 + 2 × 9.1140 × 1.85 = 36.612 m²/s². The heavy
    # one needs (36.612 − 2.89)/(2 × 9.6199) = 1.753 m of its 3.05 m.
    light, heavy = (slope.reduced_gravity.si(M=M, M_rot=4 * 420) for M in (22e3, 85e3))
    target = after(1.7, light, 3.2 / 300, 0.0045, 300)
    removed = brentq(lambda h: after(1.7, heavy, 3.2 / 300, 0.0005 + h / 300, 300) - target, 0, 3)
    assert removed == approx(1.297, abs=1e-3)
