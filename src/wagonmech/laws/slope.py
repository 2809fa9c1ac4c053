"""A cut on a straight slope under constant forces."""

from wagonmech.laws import Law
from wagonmech.laws.symbols import M, M_rot, g, g_red

reduced_gravity = Law(g_red, g * M / (M + M_rot), "The wheels roll without slipping.")
