"""A moving wheel on a shoe: the contact of the train solver, and the size of what it leaves out."""

from wagonmech.laws import Law, shoe
from wagonmech.laws.chain import m_red
from wagonmech.laws.shoe import f_crit, f_edge, x_s
from wagonmech.laws.symbols import R, f, h, positive, q, real, v

k_shoe = positive("k_shoe", "k_s", "N/m", "stiffness between a wagon's body and a shoe")
x_wagon = real("x_wagon", "x_w", "m", "travel of a wagon since its wheel touched a shoe")
m_shoe = positive("m_shoe", "m_s", "kg", "mass of a shoe")
m_lifted = positive("m_lifted", "m_y", "kg", "mass that rises with a wheel on a shoe")
v_hop = positive("v_hop", "v_y", "m/s", "upward speed of a wheel that has struck a shoe")
E_kink = positive("E_kink", "E_y", "J", "kinetic energy lost as a wheel strikes a stuck shoe")

_CLIMB = "A wheel without vertical inertia climbs a stuck shoe under a constant load."
_KNOCK = "A rigid wheel, free to turn, strikes the edge of a shoe and does not rebound."

_reach, _above = shoe.reach.expr, R - h

travel = Law(x_wagon, x_s + shoe.climbing_force.expr / k_shoe, _CLIMB)
least_stiffness = Law(
    k_shoe, q * R**2 / (R - h) ** 3, f"{_CLIMB} On a softer contact it would snap forwards."
)
hop_speed = Law(
    v_hop,
    v * m_shoe * _reach * _above / (m_shoe * _above**2 + m_lifted * _reach * (_reach - f * _above)),
    f"{_KNOCK} The shoe slides, so its friction is below the critical. The wagon keeps its speed.",
)
kink_loss = Law(
    E_kink,
    m_red * m_lifted * _reach**2 / (m_red * _above**2 + m_lifted * _reach**2) * v**2 / 2,
    f"{_KNOCK} The shoe is stuck, and the rest of the train takes no part in the knock.",
)
gripping_friction = Law(
    f_crit,
    (_reach - f_edge * _above) / (_above + f_edge * _reach),
    "The wheel on the other rail keeps the axle turning, so the wheel rubs on the shoe's edge.",
)
