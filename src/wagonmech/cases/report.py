"""What a computed case hands to the command line and to the Python interface."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

# The unit of every dimensional result, at any depth. The rest are counts, flags and text.
RESULT_UNITS = {
    name: unit
    for unit, names in {
        "s": "time exit_time",
        "m": "distance retarder_height position",
        "m/s": "end_speed exit_speed roll_over_speed max_speed mean_speed speed",
        "N": "slide_force roll_over_force runaway_force margin max_tension max_compression force",
    }.items()
    for name in names.split()
}

Rows = Iterable[Sequence[Any]]


@dataclass(frozen=True)
class Report:
    """A case's results, and the means to show them. Nothing is drawn until it is asked for."""

    results: dict[str, Any]  # the JSON object, in SI units; a history holds arrays
    text: Callable[[], str]
    tables: dict[str, Callable[[], Rows]]  # by file name, header first
    figures: dict[str, Callable[[], Any]]  # by file name
    inputs: list[Path] = field(default_factory=list)


def aligned(rows: Rows, text_columns: Sequence[int] = (0,)) -> str:
    """Rows of text as columns: words to the left, numbers to the right."""
    table = list(rows)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if index in text_columns else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in table
    )


def shortened(name: str) -> str:
    return name if len(name) <= 24 else name[:21] + "..."
