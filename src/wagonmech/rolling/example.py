"""The hump, wagons and weather that the chapters share.

The hump is invented. The gamma laws of resistance are table 4.1 of the Russian design norm for
humps. The design runners, the retarders' heights and the drag areas are commonly quoted figures,
not checked against a source. The weather, the shares of the weight classes and the spread of the
wind are our own assumptions.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaincinv, ndtri

from wagonmech.constants import Floats
from wagonmech.rolling.inputs import Air, Cut, Cuts
from wagonmech.track import Section

# Its retarders are released; ``braked`` sets them to work.
HUMP = (
    Section(40, 0.040, "first speed section"),
    Section(20, 0.025, "second speed section", 350, switches=1, turn=math.radians(5)),
    Section(25, 0.012, "upper retarder", 350),
    Section(45, 0.010, "intermediate section", switches=1, turn=math.radians(10)),
    Section(25, 0.010, "group retarder"),
    Section(110, 0.002, "switch zone", 350, switches=3, turn=math.radians(35)),
    Section(50, 0.0015, "track entry", turn=math.radians(12)),
    Section(15, 0.0015, "park retarder"),
    Section(400, 0.0006, "sorting track"),
)
UPPER, GROUP, PARK = 2, 4, 7
CAPACITY = {UPPER: 2 * 1.2, GROUP: 2 * 1.2, PARK: 3 * 0.35}  # energy heights
ENTRY_LIMIT = {UPPER: 7.0, GROUP: 7.0, PARK: 6.0}
DESIGN_POINT = 380.0  # which the worst runner must reach: 50 m past the park retarder
HUMPING_SPEED = 1.4

DRAG_AREA = 1.36 * 8.5  # an open wagon, head on
# A leading wagon's drag area at each angle of yaw, for the force along the track.
YAWS = np.radians([0, 10, 20, 30, 50, 70, 90])
YAWED_AREAS = {
    "open": np.array([1.36, 1.68, 1.83, 1.76, 1.11, 0.43, 0.10]) * 8.5,
    "tank": np.array([0.59, 0.82, 0.96, 0.96, 0.56, 0.19, 0.05]) * 9.8,
}
RUNNERS = {
    "very bad": Cut(mass=22e3, resistance=4.5e-3, drag_area=DRAG_AREA),
    "bad": Cut(mass=25e3, resistance=4.0e-3, drag_area=DRAG_AREA),
    "good": Cut(mass=70e3, resistance=0.8e-3, drag_area=DRAG_AREA),
    "very good": Cut(mass=85e3, resistance=0.5e-3, drag_area=DRAG_AREA),
}
WINTER = Air(temperature=253.15, wind_speed=5.0)
SUMMER = Air(temperature=298.15, wind_speed=5.0, wind_from=math.pi)

# Five weight classes. Mass is uniform within each, and resistance follows a gamma law.
CLASS_LIMITS = np.array([22e3, 28e3, 44e3, 60e3, 72e3, 92e3])
CLASS_SHARES = np.array([0.30, 0.10, 0.10, 0.15, 0.35])
RESISTANCE_MEANS = np.array([1.75, 1.54, 1.40, 1.25, 1.23]) * 1e-3
RESISTANCE_SPREADS = np.array([0.67, 0.59, 0.50, 0.38, 0.35]) * 1e-3
WIND_SPREAD = 3.0  # of a normal law about 0, along the track


def braked(sections: Sequence[Section], targets: Mapping[int, float]) -> list[Section]:
    """The profile with these retarders, by index, at work and aiming for these exit speeds."""
    return [
        replace(section, retarder=CAPACITY[index], exit_speed=targets[index])
        if index in targets
        else section
        for index, section in enumerate(sections)
    ]


def weight_class(mass: float | Floats) -> NDArray[np.intp]:
    """The index of each mass's class."""
    return np.searchsorted(CLASS_LIMITS[1:-1], np.asarray(mass))


def traffic(quantiles: Floats, wind_spread: float = WIND_SPREAD) -> Cuts:
    """Single wagons, from three rows of numbers in (0, 1): for mass, resistance and wind.

    ``traffic(generator.random((3, n)))`` draws n at random; a Sobol sequence serves as well.
    """
    for_mass, for_resistance, for_wind = quantiles
    mass = np.interp(for_mass, np.append(0, np.cumsum(CLASS_SHARES)), CLASS_LIMITS)
    mean, spread = RESISTANCE_MEANS[weight_class(mass)], RESISTANCE_SPREADS[weight_class(mass)]
    return Cuts(
        mass=mass,
        resistance=gammaincinv((mean / spread) ** 2, for_resistance) * spread**2 / mean,
        drag_area=DRAG_AREA,
        head_wind=wind_spread * ndtri(for_wind),
    )
