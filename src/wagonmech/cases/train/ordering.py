"""The check that a table's first column rises."""

from itertools import pairwise
from typing import Any

from wagonmech.reading.tables import Table


def require_rising(table: Table[Any], column: str, first: int = 0) -> None:
    for before, after in pairwise(range(first, len(table.rows))):
        if getattr(table.rows[after], column) <= getattr(table.rows[before], column):
            problem = f"it must be greater than in row {table.numbers[before]}"
            raise table.refusal(after, column, f"{problem}; sort the rows, and remove repeats")
