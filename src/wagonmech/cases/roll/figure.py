"""The engineer's picture of a hump: profile, energy line, speed and time against distance."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wagonmech.cases.roll.compute import Rolled
from wagonmech.constants import Floats
from wagonmech.plots.style import BLUE, GREEN, INK, ORANGE, RED
from wagonmech.track import Section, boundaries, drop

_LABEL_GAP = 0.024  # of the profile's length: the room that one upright label needs
_LABEL_LETTERS = 24


def figures(rolled: Rolled) -> dict[str, Figure]:
    sections, run = rolled.sections, rolled.traced()
    assert run.trace is not None
    trace, edges = run.trace, boundaries(sections)
    named = any(section.name for section in sections)
    figure = Figure(figsize=(6.8, 7.6 if named else 6.4))
    heights, speeds, times = figure.subplots(3, sharex=True, height_ratios=[3, 2, 2])

    along = np.union1d(edges, np.linspace(0, edges[-1], 500))
    heights.plot(along, -drop(sections, along), color=INK, label="Track")
    energy_line = trace.energy_height - trace.drop
    heights.plot(trace.position, energy_line, color=RED, linestyle="--", label="Energy line")
    heights.set_ylabel("Height above the start, m")
    speeds.plot(trace.position, trace.speed, color=BLUE)
    speeds.set(ylabel="Speed, m/s", ylim=(0, None))
    times.plot(trace.position, trace.time, color=GREEN)
    times.set(xlabel="Distance, m", ylabel="Time, s", xlim=(0, edges[-1]), ylim=(0, None))

    retarders = [(edges[i], each.length) for i, each in enumerate(sections) if each.retarder]
    for axes in (heights, speeds, times) if retarders else ():
        axes.broken_barh(
            retarders,
            (0, 1),
            transform=axes.get_xaxis_transform(),
            facecolor=ORANGE,
            alpha=0.25,
            label="Retarder",
        )
    if run.stopped:
        heights.plot(run.distance, energy_line[-1], "X", color=RED, clip_on=False, label="Stop")
    figure.legend(*heights.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    _name_sections(heights, sections, edges, upright=named)
    return {"roll.png": figure}


def _name_sections(axes: Axes, sections: Sequence[Section], edges: Floats, upright: bool) -> None:
    """Label each section that has room, above the profile."""
    labels: dict[float, str] = {}
    gap = edges[-1] * _LABEL_GAP * (1 if upright else len(str(len(sections))))
    last = -np.inf
    for number, section in enumerate(sections, start=1):
        middle = edges[number] - section.length / 2
        if middle - last >= gap:
            labels[middle], last = f"{number} {section.name[:_LABEL_LETTERS]}".strip(), middle
    top = axes.secondary_xaxis("top")
    top.set_xticks(list(labels), list(labels.values()), rotation=90 * upright, fontsize=8)
    top.tick_params(length=0)
    if len(sections) <= 1 / _LABEL_GAP:
        top.set_xticks(edges, minor=True)
        top.tick_params(which="minor", length=5, direction="in")
