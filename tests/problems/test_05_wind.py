"""The problems of the chapter on wind, each solved by two routes."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from wagonmech.laws import wind
from wagonmech.rolling.example import DRAG_AREA, YAWED_AREAS, YAWS


def test_problem_wind_blown():
    case = {"a_0": 0.012, "mu": 3e-4}
    scales = {"u_inf": wind.terminal_air_speed.si(**case), "tau_air": wind.settling_time.si(**case)}
    time = wind.calm_time.si(u_0=-6, **scales)
    distance = wind.distance_drag_aiding.si(t=time, u_0=-6, v_w=-8, **scales)
    terminal = wind.terminal_speed.si(v_w=-8, **case)
    assert (time, distance, terminal) == pytest.approx((400, 2131, 14.32), rel=1e-3)

    run = solve_ivp(
        lambda _, state: (0.012 - 3e-4 * (state[0] - 8) * abs(state[0] - 8), state[0]),
        (0, 10_000),
        [2, 0],
        events=lambda _, state: state[0] - 8,
        rtol=1e-9,
    )
    stepped = run.t_events[0][0], run.y_events[0][0, 1], run.y[0, -1]
    assert stepped == pytest.approx((time, distance, terminal), rel=1e-5)


def test_problem_wind_side():
    # By hand: 39.8° is 0.49 of the way from 30° to 50°, so C_x = 1.76 − 0.49 × 0.65 = 1.441.
    by_hand = 1.3 * 1.441 * 8.5 * (36 + 25) / 2
    yaw = math.atan2(5, 6)
    area = np.interp(yaw, YAWS, YAWED_AREAS["open"])
    drag = -wind.yawed_force.si(rho=1.3, A_d=area, u=6, v_side=5)
    head_wind = brentq(lambda v_w: wind.force.si(rho=1.3, A_d=DRAG_AREA, u=6 + v_w) + drag, 0, 10)
    assert (math.degrees(yaw), drag, head_wind) == pytest.approx((39.8, by_hand, 2.04), rel=1e-3)
