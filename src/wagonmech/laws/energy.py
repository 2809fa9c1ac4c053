"""A cut's energy, measured as a height, and the hump designer's energy formula."""

import sympy as sp

from wagonmech.laws import Law
from wagonmech.laws.symbols import g_red, h_e, h_r, i, l, v, v_0, v_1, w

energy_height = Law(h_e, v**2 / (2 * g_red), "The wheels roll without slipping.")

end_speed = Law(
    v_1,
    sp.sqrt(v_0**2 + 2 * g_red * (i - w) * l - 2 * g_red * h_r),
    "The wheels roll without slipping, the fall and the resistance are means over the length, "
    "and the cut does not stop on the way.",
)
