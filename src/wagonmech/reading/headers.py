"""From a header's text to a column and its unit."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from wagonmech.reading.errors import quoted, suggestion
from wagonmech.reading.records import Record
from wagonmech.reading.unit_list import Unit, is_unit
from wagonmech.reading.values import Measure, Number, folded

NOTES = "notes"  # a column that is the user's own, and is not read
# Normalising a header turns № into No.
NOTES_NAMES = (
    "note, comment, comments, remark, remarks, description, no, #, no п/п, "
    "примечание, примечания, комментарий, описание, номер"
)
PIECES = {"", "шт", "ед", "pcs", "no", "count", "number"}  # the "units" of a count
# Russian tables put the symbol after the name: «Уклон i, ‰».
_SYMBOL = re.compile(r"(?<=[а-я]),? [a-z]$", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    """A header cell, taken apart."""

    name: str  # as written
    column: str | None  # the record's name for it, if it has one
    unit: str  # as written


def _names(record: type[Record]) -> dict[str, str]:
    """The column for each of its spellings."""
    columns = {s: c for c in record.model_fields for s in [c, *record.other_names(c)]}
    return columns | dict.fromkeys([NOTES, *NOTES_NAMES.split(", ")], NOTES)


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
        raise ValueError(
            record.refused_names.get(folded(header.name))
            or f"there is no such column{suggestion(header.name, _names(record))} The columns are: "
            f"{', '.join(record.model_fields)}; name a column of your own notes"
        )
    value = None if header.column == NOTES else record.value(header.column)
    if isinstance(value, Measure) and header.unit:
        return header.column, value.dimension.unit(header.unit)
    if isinstance(value, Number) and folded(header.unit) not in PIECES:
        raise ValueError(f"it holds plain numbers; remove the unit {quoted(header.unit)}")
    return header.column, None


def example_header(column: str, record: type[Record]) -> str:
    value = record.value(column)
    return f"{column} [{value.unit}]" if isinstance(value, Measure) else column
