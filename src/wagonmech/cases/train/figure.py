"""The forces in a train: their peaks along it, and their history."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from wagonmech.cases.train.air_figure import air_figure
from wagonmech.cases.train.compute import Simulated
from wagonmech.plots.style import BLUE, RED
from wagonmech.train import History, Outcome

_JOINT = "Joint behind vehicle"


def figures(run: Simulated) -> dict[str, Figure]:
    found = {"couplers.png": _peaks(run.outcome)}
    if history := run.outcome.history:
        found["history.png"] = _history(history)
    if run.scenario.air_brake:
        found["air.png"] = air_figure(run.scenario, run.outcome.time)
    return found


def _peaks(outcome: Outcome) -> Figure:
    figure = Figure()
    axes = figure.subplots()
    joints = np.arange(1, len(outcome.tension) + 1)
    size = 4 if len(joints) <= 80 else 0
    axes.plot(joints, outcome.tension / 1000, "o-", color=BLUE, ms=size, label="Tension")
    axes.plot(joints, outcome.compression / 1000, "s--", color=RED, ms=size, label="Compression")
    axes.set(xlabel=_JOINT, ylabel="Greatest force, kN", xlim=(0, len(joints) + 1))
    axes.set_ylim(0, max(outcome.max_tension, outcome.max_compression, 1000) * 1.08 / 1000)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    figure.legend(loc="outside upper center", ncols=2)
    return figure


def _history(history: History) -> Figure:
    figure = Figure(figsize=(6.8, 5.6))
    speeds, forces = figure.subplots(2, sharex=True, height_ratios=[2, 3])
    speeds.plot(history.time, history.speed[:, 0], color=BLUE, label="First vehicle")
    speeds.plot(history.time, history.speed[:, -1], "--", color=RED, label="Last vehicle")
    speeds.set_ylabel("Speed, m/s")
    figure.legend(loc="outside upper center", ncols=2)
    forces.set(xlabel="Time, s", ylabel=_JOINT, xlim=(0, history.time[-1]))
    forces.grid(visible=False)
    if joints := history.force.shape[1]:
        reach = max(float(np.abs(history.force).max()) / 1000, 1.0)
        # Each sample colours the time nearest to it; the last interval may be a short one.
        middles = (history.time[1:] + history.time[:-1]) / 2
        mesh = forces.pcolorfast(
            np.concatenate(([0.0], middles, history.time[-1:])),
            np.arange(joints + 1) + 0.5,
            history.force.T / 1000,
            cmap="RdBu",
            vmin=-reach,
            vmax=reach,
        )
        forces.set_ylim(joints + 0.5, 0.5)
        forces.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        figure.colorbar(mesh, ax=forces, label="Force, kN (tension is positive)")
    return figure
