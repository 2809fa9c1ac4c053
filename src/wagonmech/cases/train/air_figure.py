"""The air brake's pressures: along the train, and against time at its ends and its middle."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from wagonmech.plots.style import BLUE, GREEN, RED
from wagonmech.train import Scenario
from wagonmech.train.air import pressures

_ROWS = 600


def air_figure(scenario: Scenario, end: float) -> Figure:
    """The air does not depend on the motion, so this needs no history from the case."""
    assert scenario.air_brake
    air = pressures(scenario.air_brake, scenario.pipe_lengths, end, end / _ROWS)
    count = len(scenario.consist)
    figure = Figure(figsize=(8.4, 5.6))
    (pipe, cylinder), (pipe_map, cylinder_map) = figure.subplots(2, 2, sharex=True)
    shown = {0: (BLUE, "-"), count // 2: (GREEN, "-."), count - 1: (RED, "--")}
    panels = (
        ("Pipe", air.pipe, pipe, pipe_map),
        ("Cylinder", air.cylinder, cylinder, cylinder_map),
    )
    for name, pascals, curves, chart in panels:
        for vehicle, (colour, dashes) in shown.items():
            label = f"Vehicle {vehicle + 1}"
            curves.plot(air.time, pascals[:, vehicle] / 1000, dashes, color=colour, label=label)
        curves.set(title=f"{name} pressure, kPa", xlim=(0, end))
        mesh = chart.pcolorfast((0, end), (0.5, count + 0.5), np.round(pascals.T / 1000, 1))
        chart.set(xlabel="Time, s", ylabel="Vehicle", ylim=(count + 0.5, 0.5))
        chart.grid(visible=False)
        chart.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        figure.colorbar(mesh, ax=chart, label="kPa", location="bottom")
    figure.legend(handles=pipe.get_lines(), loc="outside upper center", ncols=3)
    return figure
