"""The problems of the chapter on D'Alembert's principle, by hand and by the laws."""

from pytest import approx

from wagonmech.laws import slope


def test_problem_dalembert_design():
    # By hand: a = (5.5² − 1.4²)/70 = 0.40414 m/s², g′ = 9.5428 m/s², and i = a/g′ + 0.002.
    fall, time = 0.04435, 10.145
    g_red = slope.reduced_gravity.si(M=60e3, M_rot=4 * 420)
    run = {"v_0": 1.4, "a": slope.acceleration.si(g_red=g_red, i=fall, w=0.002), "l": 35}
    assert slope.end_speed.si(**run) == approx(5.5, abs=1e-3)
    assert slope.running_time.si(**run) == approx(time, abs=1e-3)


def test_problem_dalembert_wheelset():
    # By hand: a = 20/11.6² = 0.148633 m/s², and the rotating mass is 1400 (g (i − w)/a − 1).
    rotating_mass, inertia, too_large = 448.05, 101.09, 46.20
    assert slope.rotating_mass.si(n=1, J=inertia, R=0.475) == approx(rotating_mass, abs=0.01)
    for w, M_rot in [(0, rotating_mass), (0.0005, rotating_mass - too_large)]:
        g_red = slope.reduced_gravity.si(M=1400, M_rot=M_rot)
        a = slope.acceleration.si(g_red=g_red, i=0.02, w=w)
        assert slope.running_time.si(v_0=0, a=a, l=10) == approx(11.6, abs=1e-4)
