"""Run Train 1 of the international benchmark, and check the tables that the book reports.

The benchmark's inputs are not ours to publish, so the book cannot recompute these two tables.
This prints them afresh, as Markdown, and fails if the chapter's differ.
"""

import argparse
import contextlib
import sys
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

import nbformat

import wagonmech

CHAPTER = Path(__file__).resolve().parents[1] / "notebooks" / "12-solver-trust.ipynb"

Table = list[list[str]]


class Measure(NamedTuple):
    """A result, and its range among the simulators in Wu et al. (2018)."""

    key: str
    name: str
    unit: str
    decimals: int
    six_agreeing: tuple[float, float]
    all_nine: tuple[float, float]

    @property
    def heading(self) -> str:
        return f"{self.name}, {self.unit}"

    def ours(self, result: Any) -> str:
        """Our figure to the published digits, with an arrow if it is outside the six."""
        value = round(getattr(result, self.key).m_as(self.unit), self.decimals)
        low, high = self.six_agreeing
        return f"{value:.{self.decimals}f}{' ↓' if value < low else ' ↑' if value > high else ''}"

    def published(self) -> list[str]:
        ranges = (self.six_agreeing, self.all_nine)
        return ["–".join(f"{end:.{self.decimals}f}" for end in ends) for ends in ranges]


MEASURES = [
    Measure("max_speed", "Greatest speed", "km/h", 2, (84.99, 88.19), (84.99, 88.19)),
    Measure("mean_speed", "Mean speed", "km/h", 2, (65.01, 65.73), (63.91, 65.73)),
    Measure("max_tension", "Greatest tension", "kN", 0, (549, 611), (549, 734)),
    Measure("max_compression", "Greatest compression", "kN", 0, (339, 355), (144, 443)),
]
LAGS = ["0 s", "0.5 s", "2 s", "5 s"]
FINE_STEP = "0.2 ms"


def compute(path: Path) -> list[Table]:
    """The case beside the published ranges, and the case with one thing changed at a time."""
    given = wagonmech.run(path)
    case = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    if "traction" not in case:
        raise wagonmech.CaseError(f"{path} is not the benchmark: it has no traction")
    changes = {f"Lag of {lag}": {"traction": case["traction"] | {"lag": lag}} for lag in LAGS}
    changes[f"Step of {FINE_STEP}"] = {"step": FINE_STEP}
    with contextlib.chdir(path.parent):  # a mapping names its tables from the working folder
        changed = {name: wagonmech.run(case | change) for name, change in changes.items()}
    return [
        [["Train 1", "Ours", "Six agreeing simulators", "All nine"]]
        + [[each.heading, each.ours(given), *each.published()] for each in MEASURES],
        [["Change", *(each.heading for each in MEASURES)]]
        + [[name, *(each.ours(run) for each in MEASURES)] for name, run in changed.items()],
    ]


def reported(chapter: Path) -> list[Table]:
    """Every table in a notebook's prose, without the rule under its heading."""
    cells = nbformat.read(chapter, as_version=4).cells
    prose = "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    blocks = (block.strip().splitlines() for block in prose.split("\n\n"))
    return [
        [[cell.strip() for cell in line.strip("| ").split("|")] for line in (lines[0], *lines[2:])]
        for lines in blocks
        if lines and lines[0].startswith("|")
    ]


def markdown(table: Table) -> str:
    heading, *rows = table
    rule = [":--", *["--:"] * (len(heading) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in (heading, rule, *rows))


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path, help="the benchmark's case file")
    parser.add_argument("--chapter", type=Path, default=CHAPTER, help="the notebook to check")
    options = parser.parse_args(arguments)
    try:
        in_the_book = reported(options.chapter)
        tables = compute(options.case)
    except (OSError, wagonmech.CaseError) as error:
        print(error, file=sys.stderr)
        return 2
    print("\n\n".join(map(markdown, tables)))
    wrong = [table for table in tables if table not in in_the_book]
    for (title, *_), *_ in wrong:
        print(f'{options.chapter.name} does not report the table "{title}" above', file=sys.stderr)
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
