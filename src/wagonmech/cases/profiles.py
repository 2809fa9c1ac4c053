"""The profile table: its columns, and its rows checked as a whole and turned into track."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

from wagonmech.cases import keys, limits
from wagonmech.cases.loading import Origin
from wagonmech.reading.errors import CaseError
from wagonmech.reading.records import Record
from wagonmech.reading.tables import Table
from wagonmech.reading.unit_list import ENERGY_HEIGHT
from wagonmech.reading.values import Measure, Number, Text
from wagonmech.track import OverlapError, Section, grade_knots

_TIGHTEST_CURVE = 10.0  # m


class ProfileRow(Record):
    name: Annotated[str, Text(), keys.NAME_NAMES] = ""
    length: Annotated[float, Measure("40 m", 0.001, keys.FAR), keys.LENGTH_NAMES]
    fall: Annotated[float, keys.FALL, "уклон, уклон участка, спуск"]
    vertical_radius: Annotated[
        float, Measure("350 m", 0, keys.FAR), "вертикальный радиус, радиус вертикальной кривой"
    ] = 0.0
    curve_radius: Annotated[float, Measure("200 m", 0, keys.FAR), "радиус кривой"] = 0.0
    switches: Annotated[
        int,
        Number("1", 0, 1000),
        "стрелки, стрелок, число стрелок, количество стрелок, стрелочные переводы",
    ] = 0
    turn: Annotated[
        float, Measure("5 deg", 0, 3600), "угол, угол поворота, поворот, сумма углов поворота"
    ] = 0.0
    retarder: Annotated[
        float | None,
        Measure("1.2 m", 0, 100, ENERGY_HEIGHT),
        "замедлитель, мощность замедлителя, тормозная позиция",
    ] = None
    exit_speed: Annotated[
        float | None, keys.SPEED, "скорость выхода, выходная скорость, скорость на выходе"
    ] = None
    max_entry_speed: Annotated[float | None, keys.SPEED, "допустимая скорость входа"] = None
    curve_length: Annotated[float, Measure("120 m", 0, keys.FAR), "длина кривой"] = 0.0
    resistance: Annotated[float, keys.RESISTANCE, "сопротивление"] = 0.0
    speed_limit: Annotated[float | None, Measure("60 km/h", 0, 1000), "ограничение скорости"] = None

    refused_names: ClassVar = dict.fromkeys(
        ("grade", "gradient", "slope", "incline", "rise", "подъем"),
        "a grade is often positive uphill, but a profile gives the fall, which is positive "
        "downhill; check the signs, and name the column fall",
    )


@dataclass(frozen=True)
class Profile:
    """The track of a case. Models measure from its start; users give and get chainages."""

    sections: list[Section]
    table: Table[ProfileRow]  # a row for each section, to name its cells
    start: float = 0.0  # the chainage at which the first section begins
    direction: int = 1  # −1 if the chainages fall along the way

    def along(self, chainage: Any) -> Any:
        """The distance from the profile's start, of a number or of an array."""
        return (chainage - self.start) * self.direction

    def chainage(self, along: Any) -> Any:
        return self.start + along * self.direction


def read_profile(source: Any, origin: Origin) -> Profile:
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
    return Profile(sections, table)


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
    given = row.model_dump(exclude={"max_entry_speed"})  # a limit to warn of, not track
    given |= {"curve_radius": row.curve_radius or math.inf, "retarder": row.retarder or 0.0}
    given["curve_length"] = row.curve_length or None
    return Section(**given)
