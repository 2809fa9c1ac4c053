"""From a header's text to a column and its unit."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from wagonmech.cases.errors import quoted, suggestion
from wagonmech.cases.records import Record
from wagonmech.cases.unit_list import Unit, is_unit
from wagonmech.cases.values import Measure, Number, folded

NOTES = "notes"  # a column that is the user's own, and is not read
OTHER_NAMES = {
    # Normalising a header turns № into No.
    NOTES: "note, comment, comments, remark, remarks, description, no, #, no п/п, "
    "примечание, примечания, комментарий, описание, номер",
    "name": "section, section name, название, наименование, имя, участок, элемент, "
    "название участка, наименование участка",
    "length": "длина, длина участка, длина элемента, длина вагона, протяжённость",
    "fall": "уклон, уклон участка, спуск",
    "vertical_radius": "вертикальный радиус, радиус вертикальной кривой",
    "curve_radius": "радиус кривой",
    "switches": "стрелки, стрелок, число стрелок, количество стрелок, стрелочные переводы",
    "turn": "угол, угол поворота, поворот, сумма углов поворота",
    "retarder": "замедлитель, мощность замедлителя, тормозная позиция",
    "exit_speed": "скорость выхода, выходная скорость, скорость на выходе",
    "max_entry_speed": "допустимая скорость входа",
    "count": "количество, кол-во, число, число вагонов, количество вагонов",
    "mass": "масса, масса вагона, масса брутто",
    "axles": "оси, осей, число осей, количество осей",
    "rotating_mass": "вращающаяся масса",
    "speed": "скорость",
    "slack": "зазор",
    "resistance": "сопротивление",
    "block": "колодка, колодки, тип колодок",
    "block_force": "нажатие, нажатие колодок, расчётное нажатие",
    "shoes": "башмаки, число башмаков",
    "traction_delay": "задержка тяги",
    "deflection": "ход, деформация",
    "loading": "нагрузка, нагружение",
    "unloading": "разгрузка",
    "notch": "позиция",
    "force": "сила, сила тяги",
    "time": "время",
    "share": "доля",
}
_UPHILL_OR_DOWN = {"grade", "gradient", "slope", "incline", "rise", "подъем"}
PIECES = {"", "шт", "ед", "pcs", "no", "count", "number"}  # the "units" of a count
# Russian tables put the symbol after the name: «Уклон i, ‰».
_SYMBOL = re.compile(r"(?<=[а-я]),? [a-z]$", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    """A header cell, taken apart."""

    name: str  # as written
    column: str | None  # the schema's name for it, if it has one
    unit: str  # as written


def _names(record: type[Record]) -> dict[str, str]:
    """The column for each of its spellings."""
    return {
        spelling: column
        for column in [*record.model_fields, NOTES]
        for spelling in [column, *OTHER_NAMES[column].split(", ")]
    }


@cache
def _columns(record: type[Record]) -> dict[str, str]:
    return {folded(spelling): column for spelling, column in _names(record).items()}


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """The ways in which the text may be a name and then a unit, the likeliest first."""
    if found := re.fullmatch(r"([^\[(]*?)[ ,]*[\[(](.*)[\])]", text) or re.fullmatch(
        r"(.*), ?(.*)", text
    ):
        yield found[1], found[2].strip()
    for gap in re.finditer(r"[ _/]+|(?=[‰%°])", text):
        if is_unit(text[gap.end() :]):
            yield text[: gap.start()], text[gap.end() :]
    yield text, ""


def read_header(cell: Any, record: type[Record]) -> Header:
    text = unicodedata.normalize("NFKC", str(cell)[:200].replace("º", "°"))
    text = " ".join(text.replace("\ufeff", "").split())
    splits = list(_splits(text))
    for name, unit in splits:
        if column := _columns(record).get(folded(_SYMBOL.sub("", name))):
            return Header(name, column, unit)
    return Header(splits[0][0], None, splits[0][1])


def column_and_unit(header: Header, record: type[Record]) -> tuple[str, Unit | None]:
    """The header's column, and its unit if it gives one."""
    if header.column is None:
        raise ValueError(_unknown(header, record))
    value = None if header.column == NOTES else record.value(header.column)
    if isinstance(value, Measure) and header.unit:
        return header.column, value.dimension.unit(header.unit)
    if isinstance(value, Number) and folded(header.unit) not in PIECES:
        raise ValueError(f"it holds plain numbers; remove the unit {quoted(header.unit)}")
    return header.column, None


def _unknown(header: Header, record: type[Record]) -> str:
    if folded(header.name) in _UPHILL_OR_DOWN and "fall" in record.model_fields:
        return (
            "a grade is often positive uphill, but a profile gives the fall, which is positive "
            "downhill; check the signs, and name the column fall"
        )
    return (
        f"there is no such column{suggestion(header.name, _names(record))} The columns are: "
        f"{', '.join(record.model_fields)}; name a column of your own notes"
    )


def example_header(column: str, record: type[Record]) -> str:
    value = record.value(column)
    return f"{column} [{value.unit}]" if isinstance(value, Measure) else column
