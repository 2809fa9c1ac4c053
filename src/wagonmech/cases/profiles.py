"""A profile table, checked as a whole and turned into track."""

import math
from typing import Any

from wagonmech.cases import limits
from wagonmech.cases.errors import CaseError
from wagonmech.cases.loading import Origin
from wagonmech.cases.schema import ProfileRow
from wagonmech.cases.tables import Table
from wagonmech.track import OverlapError, Section, grade_knots

_TIGHTEST_CURVE = 10.0  # m


def read_profile(source: Any, origin: Origin) -> tuple[list[Section], Table[ProfileRow]]:
    table = origin.table("profile", source, ProfileRow)
    sections = [_section(table, index) for index in range(len(table.rows))]
    total = math.fsum(section.length for section in sections)
    if total > limits.TRACK_LENGTH:
        raise CaseError(
            f"{table.name}, column length: the profile is {total / 1000:g} km long, beyond the "
            f"limit of {limits.TRACK_LENGTH / 1000:g} km; check the unit"
        )
    try:
        grade_knots(sections)
    except OverlapError as error:
        raise table.refusal(
            error.section,
            "vertical_radius",
            f"the vertical curve is {error.length:.4g} m long, and overlaps the next change of "
            "grade; write a smaller radius, or lengthen the sections beside it",
        ) from None
    last = sections[-1]
    if len(sections) > 3 and not last.name and math.isclose(2 * last.length, total):
        origin.warnings.append(
            f"{table.place(-1, 'length')}: it is the sum of the rows above, and is read as a "
            "section; if it is a total, remove it"
        )
    return sections, table


def _section(table: Table[ProfileRow], index: int) -> Section:
    row = table.rows[index]
    if row.exit_speed is not None and row.retarder is None:
        raise table.refusal(
            index,
            "exit_speed",
            "a target needs a retarder; give its energy height under retarder, or empty this cell",
        )
    if 0 < row.curve_radius < _TIGHTEST_CURVE:
        raise table.refusal(
            index,
            "curve_radius",
            f"no wagon takes a curve of {row.curve_radius:g} m; write {_TIGHTEST_CURVE:g} m or "
            "more, or leave the cell empty for straight track",
        )
    return Section(
        length=row.length,
        fall=row.fall,
        name=row.name,
        vertical_radius=row.vertical_radius,
        curve_radius=row.curve_radius or math.inf,
        switches=row.switches,
        turn=row.turn,
        retarder=row.retarder or 0.0,
        exit_speed=row.exit_speed,
    )
