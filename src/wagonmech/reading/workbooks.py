"""The sheets of an xlsx workbook, with each cell as its author sees it."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from itertools import islice, repeat
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import range_boundaries

from wagonmech.reading import limits
from wagonmech.reading.errors import CaseError
from wagonmech.reading.grids import Grid, Row, too_many_rows
from wagonmech.reading.values import Percentage, Unusable

_SHEET_ROWS = 1_048_576  # the most that the format allows
_NO_RESULT = (
    "is a formula with no stored result; open the workbook in a spreadsheet program and save it, "
    "or type the value"
)
_DATE = "is a date or a time of day; format the cell as a number, and type the value again"


def sheets(data: bytes, name: str) -> list[Grid]:
    """The visible sheets."""
    with _refusing_damage(name), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.UNZIPPED_BYTES:
            raise CaseError(
                f"{name} unzips to more than the limit of {limits.UNZIPPED_BYTES / 1e6:g} MB; "
                "copy the table alone into a new workbook"
            )
        # A program that cannot calculate stores 0 for each formula, and sets this flag.
        uncalculated = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
        # Read-only sheets, which alone are quick, do not tell of merged cells; their XML does.
        book = _open(data, results=True)
        parts = {sheet.name: link.target for sheet, link in book.parser.find_sheets()}
        return [
            _grid(data, name, sheet, archive.read(parts[sheet.title]), uncalculated)
            for sheet in book.wb.worksheets
            if sheet.sheet_state == "visible"
        ]


@contextmanager
def _refusing_damage(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles that it lacks
            yield
    except CaseError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part provokes
        raise CaseError(f"{name} is not a readable workbook; save it as .xlsx or as CSV") from error


def _open(data: bytes, *, results: bool) -> Any:
    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)
    reader.read()
    return reader


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs state too small a size, which would cut the table
    return islice(sheet.iter_rows(), _SHEET_ROWS)


def _grid(data: bytes, file: str, sheet: Any, xml: bytes, uncalculated: bool) -> Grid:
    title, name = sheet.title, f"{file}, sheet {sheet.title}"
    has_formulas = re.search(rb"<(\w+:)?f[ />]", xml)

    def rows() -> Iterator[Row]:
        if sum(b"v>" in row or b"is>" in row for row in xml.split(b"row>")) > limits.ROWS:
            raise too_many_rows(name)
        with _refusing_damage(file):
            typed = _cells(_open(data, results=False).wb[title]) if has_formulas else repeat(())
            for number, (row, as_typed) in enumerate(zip(_cells(sheet), typed, strict=False), 1):
                cells = [_content(cell) for cell in row[: limits.COLUMNS + 1]]
                for index, cell in enumerate(as_typed[: len(cells)]):
                    # A formula whose result is empty text is stored with the type "str".
                    stored = cells[index] != "" or row[index].data_type in ("s", "str")
                    if cell.data_type == "f" and (
                        not stored or (uncalculated and cells[index] == 0)
                    ):
                        cells[index] = Unusable(str(cell.value), _NO_RESULT)
                if any(cell != "" for cell in cells):
                    yield number, cells

    spans = re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', xml)
    merged = [
        (range(top, bottom + 1), range(left - 1, right))
        for left, top, right, bottom in (range_boundaries(span.decode()) for span in spans)
    ]
    return Grid(name, rows, sheet=title, merged=merged)


def _content(cell: Any) -> Any:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unusable(str(value), _DATE)
    if "%" in cell.number_format and "%" in re.sub(r'"[^"]*"|[\\_*].', "", cell.number_format):
        return Percentage(Decimal(repr(value + 0)).scaleb(2))
    return value
