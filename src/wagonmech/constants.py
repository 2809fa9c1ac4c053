"""Numbers that every model shares, in SI units."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

GRAVITY = 9.81  # m/s², as all five papers round it
AIR_GAS_CONSTANT = 287.0  # J/(kg K)
ROTATING_MASS_PER_AXLE = 420.0  # kg, the traction rules' allowance for a wheelset
