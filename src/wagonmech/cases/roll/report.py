"""A cut's run as results, text and tables."""

from typing import Any

from wagonmech.cases.report import Rows, aligned, shortened
from wagonmech.cases.roll.compute import Rolled

_RUN = {"end_speed": "m/s", "time": "s", "distance": "m"}
_SECTION = {"exit_speed": "m/s", "exit_time": "s", "retarder_height": "m"}
UNITS = _RUN | _SECTION


def results(rolled: Rolled) -> dict[str, Any]:
    run = rolled.run
    sections = [
        {"name": section.name} | {name: getattr(passage, name) for name in _SECTION}
        for section, passage in zip(rolled.sections, run.passed, strict=False)
    ]
    return {name: getattr(run, name) for name in [*_RUN, "stopped"]} | {"sections": sections}


def tables(rolled: Rolled) -> dict[str, Rows]:
    return {"sections.csv": _sections(rolled)}


def text(rolled: Rolled) -> str:
    sections, run = rolled.sections, rolled.run
    rows = [("", "Section", "To, m", "Speed, m/s", "Time, s", "Retarder, m")]
    for number, (section, passage) in enumerate(zip(sections, run.entered, strict=False), 1):
        rows.append(
            (
                str(number),
                shortened(section.name),
                f"{passage.exit_position:.1f}",
                f"{passage.exit_speed:.2f}",
                f"{passage.exit_time:.1f}",
                f"{passage.retarder_height:.2f}" if section.retarder else "",
            )
        )
    ending = (
        f"The cut stops in section {len(run.entered)}"
        if run.stopped
        else f"The cut reaches the end at {run.end_speed:.2f} m/s"
    )
    return f"{aligned(rows, [1])}\n\n{ending}, after {run.distance:.1f} m and {run.time:.1f} s."


def _sections(rolled: Rolled) -> Rows:
    yield (
        *("section", "name", "exit_position [m]", "entry_speed [m/s]", "exit_speed [m/s]"),
        *("exit_time [s]", "drop [m]", "resistance_loss [m]", "curve_loss [m]", "air_loss [m]"),
        "retarder_loss [m]",
    )
    passages = zip(rolled.sections, rolled.run.entered, strict=False)
    for number, (section, passage) in enumerate(passages, 1):
        yield (
            *(number, section.name, passage.exit_position, passage.entry_speed),
            *(passage.exit_speed, passage.exit_time, passage.drop, *passage.losses),
        )
