"""A cut braked by a retarder, taken as a body that slides down a slope with friction."""

import sympy as sp

from wagonmech.laws import Law
from wagonmech.laws.symbols import a, f, g, i, positive, psi, v_0

l_stop = positive("l_stop", r"l_\mathrm{b}", "m", "braking distance in a retarder")
t_stop = positive("t_stop", r"t_\mathrm{b}", "s", "braking time in a retarder")

_SLIDES = "The cut slides without turning its wheels, under constant friction and no wind."
_STOPS = f"{_SLIDES} Friction exceeds the slope's tangent, or the cut never stops."
_GENTLE = f"{_SLIDES} The slope is gentle, and friction is well above the fall."

_NET_FRICTION = f * sp.cos(psi) - sp.sin(psi)

sliding_acceleration = Law(a, -g * _NET_FRICTION, _SLIDES)
braking_distance = Law(l_stop, v_0**2 / (2 * g * _NET_FRICTION), _STOPS)
braking_time = Law(t_stop, v_0 / (g * _NET_FRICTION), _STOPS)
small_angle_distance = Law(l_stop, v_0**2 / (2 * g * (f - i)), _GENTLE)
small_angle_time = Law(t_stop, v_0 / (g * (f - i)), _GENTLE)
