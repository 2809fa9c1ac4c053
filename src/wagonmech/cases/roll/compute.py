"""Roll the case's cut, and warn of what went wrong on the way."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from wagonmech import rolling
from wagonmech.cases.loading import Origin
from wagonmech.cases.profiles import ProfileRow, read_profile
from wagonmech.cases.report import shortened
from wagonmech.cases.roll.keys import Case
from wagonmech.reading.tables import Table
from wagonmech.track import Section

_ROUND_OFF = 1e-9  # m/s; a retarder's target may be the very limit


@dataclass(frozen=True)
class Rolled:
    sections: list[Section]
    run: rolling.Run
    traced: Callable[[], rolling.Run]  # the run again, with the trace that only a figure needs


def compute(case: Case, origin: Origin, progress: bool) -> Rolled:
    profile = read_profile(case.profile, origin)
    sections, table = profile.sections, profile.table
    wagons = dict(case.cut)
    cut = rolling.Cut(wagon_length=wagons.pop("length"), **wagons)
    roll = partial(rolling.roll, sections, cut, case.speed, rolling.Air(**dict(case.air)))
    run = roll()
    origin.warnings += _warnings(case, table, run)
    return Rolled(sections, run, partial(roll, trace=True))


def _warnings(case: Case, table: Table[ProfileRow], run: rolling.Run) -> Iterator[str]:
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
