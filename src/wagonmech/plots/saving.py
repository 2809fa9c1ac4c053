"""Save a figure in the book's style, without pyplot and without a display."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from wagonmech.plots.style import STYLE


def save(draw: Callable[[], Figure], path: Path) -> None:
    # Labels may come from a user's file, so a dollar sign is only a dollar sign.
    plain_text: dict[Any, bool] = {"text.parse_math": False, "text.usetex": False}
    numbers: dict[Any, bool] = {
        "axes.formatter.use_mathtext": False,
        "axes.formatter.useoffset": False,
    }
    with matplotlib.rc_context(STYLE | plain_text | numbers), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        draw().savefig(path, dpi=150)
