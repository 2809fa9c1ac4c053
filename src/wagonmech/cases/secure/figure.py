"""The forces on a secured group, side by side."""

from matplotlib.figure import Figure

from wagonmech.cases.secure.compute import Secured
from wagonmech.cases.secure.report import NOTICE
from wagonmech.plots.style import BLUE, RED


def figures(secured: Secured) -> dict[str, Figure]:
    hold = secured.hold
    forces = {
        "Drives the group away": hold.runaway_force / 1000,
        "Slides the shoes": hold.slide_force / 1000,
        "Rolls the wheels over": hold.roll_over_force / 1000,
    }
    figure = Figure(figsize=(6.8, 2.4))
    axes = figure.subplots()
    bars = axes.barh(list(forces), list(forces.values()), color=[RED, BLUE, BLUE], height=0.6)
    axes.bar_label(bars, fmt="{:.1f}", padding=4)
    axes.invert_yaxis()
    axes.margins(x=0.14)
    axes.grid(visible=False)
    axes.set(xlabel="Force, kN", title=NOTICE)
    return {"secure.png": figure}
