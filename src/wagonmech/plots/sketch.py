"""Pieces from which the chapters draw their diagrams."""

from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle
from matplotlib.transforms import Affine2D

from wagonmech.plots.style import GREY, INK, PALE

Point = tuple[float, float]


def canvas(x_limits: Point, y_limits: Point, width: float = 6.8) -> Axes:
    """A blank figure with equal scales, ``width`` inches wide."""
    height = width * (y_limits[1] - y_limits[0]) / (x_limits[1] - x_limits[0])
    _, ax = plt.subplots(figsize=(width, height))
    ax.set(xlim=x_limits, ylim=y_limits, aspect="equal")
    ax.set_axis_off()
    return ax


def wagon(
    ax: Axes, at: Point, length: float = 4.0, tilt: float = 0.0, colour: str = PALE, text: str = ""
) -> Point:
    """Draw a four-axle wagon centred on the rail point ``at``, and return its body's centre.

    ``tilt`` is in radians, positive when the track falls to the right. The wheels' radius is
    0.06 of the length, and the body spans heights from 0.14 to 0.42 of it.
    """
    place = Affine2D().scale(length).rotate(-tilt).translate(*at)
    look: dict[str, Any] = {"edgecolor": INK, "transform": place + ax.transData, "zorder": 2}
    ax.add_patch(Rectangle((-0.5, 0.14), 1, 0.28, facecolor=colour, **look))
    for x in (-0.39, -0.25, 0.25, 0.39):
        ax.add_patch(Circle((x, 0.06), 0.06, facecolor="white", **look))
    x, y = place.transform((0, 0.28))
    label(ax, (x, y), text)
    return float(x), float(y)


def label(ax: Axes, at: Point, text: str, colour: str = INK, **look: Any) -> None:
    """Write text centred on a point."""
    look = {"ha": "center", "va": "center", "zorder": 5, **look}
    ax.text(*at, text, color=colour, **look)


def arrow(
    ax: Axes, tail: Point, tip: Point, text: str = "", colour: str = INK, offset: Point = (0, 10)
) -> None:
    """Draw a force or a velocity, named ``offset`` points away from its tip."""
    look = {"arrowstyle": "-|>", "color": colour, "lw": 1.8, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", tip, tail, arrowprops=look, zorder=4)
    _beside(ax, tip, text, colour, offset)


def dimension(ax: Axes, start: Point, end: Point, text: str, offset: Point = (0, 9)) -> None:
    """Draw a dimension line, named ``offset`` points away from its middle."""
    look = {"arrowstyle": "<->", "color": GREY, "lw": 1, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=look)
    _beside(ax, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), text, INK, offset)


def _beside(ax: Axes, at: Point, text: str, colour: str, offset: Point) -> None:
    ax.annotate(
        text, at, offset, textcoords="offset points", ha="center", va="center", color=colour
    )
