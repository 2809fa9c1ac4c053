"""A group of wagons that stands on a slope, held by shoes."""

from wagonmech.laws import Law
from wagonmech.laws.symbols import A_d, M, f, g, i, n_s, q, real, rho, v_w, w

F_away = real("F_away", r"F_\mathrm{away}", "N", "force that drives a standing group away")

_DRIVE = M * g * (i - w) + rho * A_d * v_w**2 / 2
_STANDS = "The group is at rest on a gentle slope, and any wind blows steadily down it."

runaway_force = Law(F_away, _DRIVE, _STANDS)
shoes_needed = Law(
    n_s, _DRIVE / (f * q), f"{_STANDS} Each shoe bears one wheel and slides before it is climbed."
)
