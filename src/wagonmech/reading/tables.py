"""Read a table, from a file or from a list of rows, into checked records in SI units."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic

from wagonmech.reading import limits
from wagonmech.reading.errors import CaseError, quoted
from wagonmech.reading.grids import too_many_rows
from wagonmech.reading.headers import NOTES, Header, column_and_unit, example_header, read_header
from wagonmech.reading.layout import find_table
from wagonmech.reading.numerals import Notation
from wagonmech.reading.records import Fault, R, Record, validated
from wagonmech.reading.unit_list import Unit
from wagonmech.reading.values import Measure, Number, Reading


@dataclass(frozen=True)
class Table(Generic[R]):
    """Checked rows, and what a later refusal needs to point at one of their cells."""

    name: str
    rows: list[R]
    numbers: list[int]
    written: Mapping[str, str]  # each column's name as the user wrote it

    def place(self, index: int, column: str) -> str:
        return f"{self.name}, row {self.numbers[index]}, column {_label(column, self.written)}"

    def refusal(self, index: int, column: str, problem: str) -> CaseError:
        return CaseError(f"{self.place(index, column)}: {problem}")


def read_file(data: bytes, file: str, key: str, record: type[R], warnings: list[str]) -> Table[R]:
    layout = find_table(data, file, key, record, warnings)
    name, place = layout.grid.name, f"{layout.grid.name}, row {layout.header_row}"
    columns, units = _columns(layout.headers, record, place)
    written = {column: layout.headers[index].name for index, column in columns.items()}
    for column in [*record.required(), *written]:
        wanted = example_header(column, record)
        if column not in written:
            raise CaseError(f"{place}: the column {column} is missing; add one headed {wanted}")
        if isinstance(record.value(column), Measure) and column not in units:
            raise CaseError(
                f"{place}, column {_label(column, written)}: the header has no unit; "
                f"write, for example, {wanted}"
            )
    rows = [
        {column: cells[i] for i, column in columns.items() if i < len(cells) and cells[i] != ""}
        for _, cells in layout.rows
    ]
    numeric = [c for c in written if isinstance(record.value(c), Measure | Number)]
    notation = Notation(
        (row.get(column) for row in rows for column in numeric),
        expect_commas=layout.grid.separator == ";",
    )
    table = Table[R](name, [], [number for number, _ in layout.rows], written)
    reading = Reading(notation, units)
    _fill(table, record, ((row, reading) for row in rows))
    warnings += [f"{name}: {doubt}" for doubt in notation.doubts]
    # Russian words in the header bear the guess out; without them it may be another code page.
    if (
        layout.grid.encoding.startswith("cp")
        and not any(map(_is_russian, layout.headers.values()))
        and not all(row.get("name", "").isascii() for row in rows)
    ):
        warnings.append(
            f"{name} is not UTF-8, and was read as {layout.grid.encoding}; "
            "if its names look wrong, save it as UTF-8"
        )
    return table


def read_rows(given: Sequence[Any], name: str, record: type[R], notation: Notation) -> Table[R]:
    """A list of mappings, in which a unit may stand in the key or in the value."""
    if len(given) > limits.ROWS:
        raise too_many_rows(name)
    by_keys: dict[tuple[Any, ...], tuple[dict[int, str], dict[str, Unit]]] = {}
    written: dict[str, str] = {}
    rows = []
    for number, row in enumerate(given, start=1):
        place = f"{name}, row {number}"
        if not isinstance(row, Mapping):
            raise CaseError(f"{place}: {quoted(row)} is not a row; map each column to its value")
        if (keys := tuple(row)) not in by_keys:
            headers = {index: read_header(key, record) for index, key in enumerate(keys)}
            by_keys[keys] = _columns(headers, record, place)
            written |= {column: headers[i].name for i, column in by_keys[keys][0].items()}
        columns, units = by_keys[keys]
        cells = {column: row[keys[index]] for index, column in columns.items()}
        filled = {
            c: v for c, v in cells.items() if v is not None and not (isinstance(v, str) and not v)
        }
        rows.append((filled, Reading(notation, units)))
    table = Table[R](name, [], list(range(1, len(rows) + 1)), written)
    _fill(table, record, rows)
    return table


def _is_russian(header: Header) -> bool:
    return any("а" <= letter <= "я" for letter in (header.name + header.unit).lower())


def _label(column: str, written: Mapping[str, str]) -> str:
    name = written.get(column, column)
    return column if name.casefold() == column else f"{name} ({column})"


def _columns(
    headers: Mapping[int, Header], record: type[Record], place: str
) -> tuple[dict[int, str], dict[str, Unit]]:
    """The columns to read, by index, and the units of those that give one."""
    columns: dict[int, str] = {}
    units: dict[str, Unit] = {}
    for index, header in headers.items():
        try:
            column, unit = column_and_unit(header, record)
            if column in columns.values():
                raise ValueError(f"it is a second column for {column}; keep only one")
        except ValueError as error:
            raise CaseError(f"{place}, column {header.name or index + 1}: {error}") from None
        if column != NOTES:
            columns[index] = column
        if unit:
            units[column] = unit
    return columns, units


def _fill(table: Table[R], record: type[R], rows: Iterable[tuple[Any, Reading]]) -> None:
    for index, (row, reading) in enumerate(rows):
        try:
            table.rows.append(validated(record, row, reading))
        except Fault as fault:
            raise table.refusal(index, *fault.args[0]) from None
    if not table.rows:
        raise CaseError(f"{table.name} has no rows of data; add at least one")
