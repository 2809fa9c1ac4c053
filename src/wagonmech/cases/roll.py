"""The kind "roll": a cut rolls along a profile."""

import math
from collections.abc import Iterator
from typing import Any

from wagonmech import rolling
from wagonmech.cases.loading import Origin
from wagonmech.cases.profiles import read_profile
from wagonmech.cases.report import Report, Rows, aligned, shortened
from wagonmech.cases.schema import ProfileRow, RollCase
from wagonmech.cases.tables import Table
from wagonmech.track import Section

_ROUND_OFF = 1e-9  # m/s; a retarder's target may be the very limit


def compute(case: RollCase, origin: Origin, progress: bool) -> Report:
    sections, table = read_profile(case.profile, origin)
    wagons = dict(case.cut)
    cut = rolling.Cut(wagon_length=wagons.pop("length"), **wagons)
    air = rolling.Air(**dict(case.air))
    run = rolling.roll(sections, cut, case.speed, air)
    origin.warnings += _warnings(case, table, run)

    def figure() -> Any:
        from wagonmech.plots.roll_case import roll_figure

        return roll_figure(sections, rolling.roll(sections, cut, case.speed, air, trace=True))

    return Report(
        results={
            "end_speed": run.end_speed,
            "time": run.time,
            "distance": run.distance,
            "stopped": run.stopped,
            "sections": [
                {
                    "name": section.name,
                    "exit_speed": passage.exit_speed,
                    "exit_time": passage.exit_time,
                    "retarder_height": passage.retarder_height,
                }
                for section, passage in zip(sections, run.passed, strict=False)
            ],
        },
        text=lambda: _text(sections, run),
        tables={"sections.csv": lambda: _table(sections, run)},
        figures={"roll.png": figure},
    )


def _warnings(case: RollCase, table: Table[ProfileRow], run: rolling.Run) -> Iterator[str]:
    for number, (row, passage) in enumerate(zip(table.rows, run.entered, strict=False), 1):
        section = f"section {number} ({shortened(row.name)})" if row.name else f"section {number}"
        if row.curve_radius and not row.turn:
            angle = math.degrees(row.length / row.curve_radius)
            yield (
                f"the curve_radius of {section} does not act on a cut; give its angle under "
                f"turn, which is {angle:.3g} deg if the whole section is curved"
            )
        limit = row.max_entry_speed
        if limit is not None and passage.entry_speed > limit + _ROUND_OFF:
            yield (
                f"the cut enters {section} at {passage.entry_speed:.2f} m/s, "
                f"above the max_entry_speed of {limit:.2f} m/s"
            )
        if passage.target_missed:
            yield (
                f"the retarder in {section} cannot reach its target of {row.exit_speed:.2f} m/s; "
                f"at its full {passage.retarder_height:.2f} m the cut leaves at "
                f"{passage.exit_speed:.2f} m/s"
            )
    limit = case.max_coupling_speed
    if limit is not None and run.end_speed > limit + _ROUND_OFF:
        yield (
            f"the cut reaches the profile's end at {run.end_speed:.2f} m/s, "
            f"above the max_coupling_speed of {limit:.2f} m/s"
        )


def _text(sections: list[Section], run: rolling.Run) -> str:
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


def _table(sections: list[Section], run: rolling.Run) -> Rows:
    yield (
        *("section", "name", "exit_position [m]", "entry_speed [m/s]", "exit_speed [m/s]"),
        *("exit_time [s]", "drop [m]", "resistance_loss [m]", "curve_loss [m]", "air_loss [m]"),
        "retarder_loss [m]",
    )
    for number, (section, passage) in enumerate(zip(sections, run.entered, strict=False), 1):
        yield (
            *(number, section.name, passage.exit_position, passage.entry_speed),
            *(passage.exit_speed, passage.exit_time, passage.drop, *passage.losses),
        )
