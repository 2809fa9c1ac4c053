"""The air in a train's brake pipe, in the driver's valve, and in a wagon's cylinder."""

import sympy as sp

from wagonmech.laws import Law
from wagonmech.laws.symbols import positive
from wagonmech.laws.wind import R_air, T_air

c_pipe = positive("c_pipe", "c_p", "m/s", "speed of a small pressure wave along the brake pipe")
L_pipe = positive("L_pipe", "L_p", "m", "length of the brake pipe")
beta_pipe = positive("beta_pipe", r"\beta_p", "1/s", "rate at which a pipe's wall slows the air")
tau_pipe = positive("tau_pipe", r"\tau_p", "s", "time constant with which a long pipe empties")
A_valve = positive("A_valve", "A_v", "m^2", "effective area of a valve")
m_flow = positive("m_flow", r"\dot m", "kg/s", "flow of air through a valve")
p_abs = positive("p_abs", r"p_\mathrm{abs}", "Pa", "absolute pressure before a valve")
p_atm = positive("p_atm", r"p_\mathrm{atm}", "Pa", "pressure of the atmosphere")
p_charged = positive("p_charged", "p_0", "Pa", "charged pipe's pressure, above the atmosphere's")
p_cylinder = positive("p_cylinder", "p_c", "Pa", "cylinder's pressure, above the atmosphere's")
p_reduction = positive("p_reduction", r"\Delta p", "Pa", "reduction of the brake pipe's pressure")
V_reservoir = positive("V_reservoir", "V_r", "m^3", "volume of a wagon's reservoir")
V_cylinder = positive("V_cylinder", "V_c", "m^3", "volume of a brake cylinder, with its piston out")
V_swept = positive("V_swept", "V_s", "m^3", "volume that a brake cylinder's piston sweeps")

_ISOTHERMAL = "The air keeps its temperature."

wave_speed = Law(c_pipe, sp.sqrt(R_air * T_air), f"{_ISOTHERMAL} The wall's friction is left out.")
pipe_delay = Law(
    tau_pipe,
    4 * beta_pipe * L_pipe**2 / (sp.pi**2 * c_pipe**2),
    "One end is held at a lower pressure and the other is closed. Friction is in proportion to "
    "the flow, and far outweighs the air's inertia.",
)
choked_flow = Law(
    m_flow,
    sp.Rational(125, 216) * A_valve * p_abs * sp.sqrt(7 / (5 * R_air * T_air)),
    "An ideal nozzle, with the absolute pressure behind it below 0.53 of that before it.",
)
cylinder_pressure = Law(
    p_cylinder,
    (V_reservoir * p_reduction - V_swept * p_atm) / V_cylinder,
    f"{_ISOTHERMAL} The reservoir has fallen by the reduction and is still above the cylinder, "
    "and the piston is out.",
)
full_pressure = Law(
    p_cylinder,
    (V_reservoir * p_charged - V_swept * p_atm) / (V_reservoir + V_cylinder),
    f"{_ISOTHERMAL} A charged reservoir and its cylinder have come level; no valve limits it.",
)
