"""The one style of every figure. Its white ground keeps it legible in a dark theme too."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from cycler import cycler

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLUE = "#0072B2"
RED = "#D55E00"
GREEN = "#009E73"
ORANGE = "#E69F00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
COLOURS = [BLUE, RED, GREEN, ORANGE, PURPLE, SKY]
INK = "#222222"
GREY = "#767676"
PALE = "#E4E7EB"

STYLE: dict[Any, Any] = {
    "axes.edgecolor": GREY,
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "figure.constrained_layout.use": True,
    "figure.dpi": 130,
    "figure.facecolor": "white",
    "figure.figsize": (6.8, 3.6),
    "font.size": 10.5,
    "grid.color": PALE,
    "image.cmap": "cividis",
    "legend.fontsize": 9.5,
    "legend.frameon": False,
    "lines.linewidth": 1.8,
    "savefig.facecolor": "white",
}


@contextmanager
def plain_style() -> Iterator[None]:
    """The style in which to draw and save a figure whose labels may come from a user's file."""
    # A dollar sign is then only a dollar sign.
    plain = ["text.parse_math", "text.usetex", "axes.formatter.use_mathtext"]
    style: Any = STYLE | dict.fromkeys([*plain, "axes.formatter.useoffset"], False)
    with matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield
