"""From a case file, or a mapping of the same keys, to a checked case."""

import os
import pkgutil
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from wagonmech.cases import limits
from wagonmech.reading.errors import CaseError, not_known, quoted, suggestion
from wagonmech.reading.files import decode, read_bytes
from wagonmech.reading.limits import ROWS, TABLE_BYTES
from wagonmech.reading.numerals import Notation
from wagonmech.reading.records import Fault, R, Record, dotted_keys, validated
from wagonmech.reading.tables import Table, read_file, read_rows
from wagonmech.reading.values import Reading, Source

CaseSource = str | os.PathLike[str] | Mapping[str, Any]

FORMAT = 1
KINDS = [each.name for each in pkgutil.iter_modules([str(Path(__file__).parent)]) if each.ispkg]


@dataclass
class Origin:
    """Where a case came from: it finds the case's tables, and names the place of a fault."""

    name: str
    folder: Path
    notation: Notation
    files: list[Path]  # all that has been read, which output must never replace
    warnings: list[str] = field(default_factory=list)

    def refusal(self, key: str, problem: object) -> CaseError:
        return CaseError(f"{self.name}: {key}: {problem}")

    def table(self, key: str, source: Any, record: type[R]) -> Table[R]:
        if not isinstance(source, Path):
            return read_rows(source, f"{self.name}: {key}", record, self.notation)
        path = self.folder / source
        self.files.append(path.absolute())
        try:
            data = read_bytes(path, TABLE_BYTES)
        except CaseError as error:
            raise self.refusal(key, error) from None
        return read_file(data, str(path), key.rpartition(".")[2], record, self.warnings)


def part(kind: str, name: str) -> Any:
    """One module of a kind's folder."""
    return import_module(f"wagonmech.cases.{kind}.{name}")


@cache
def tables() -> dict[str, type[Record]]:
    """The record of each table's rows, by the key that names it: in full, if that name is taken."""
    found: dict[str, type[Record]] = {}
    for kind in reversed(KINDS):  # so the plain names go to the train, which has most tables
        for key, value in dotted_keys(part(kind, "keys").Case).items():
            if isinstance(value, Source):
                name, full = key.split(".")[-1], key if "." in key else f"{kind}.{key}"
                found[name if found.get(name, value.row) is value.row else full] = value.row
    return found


def load(source: CaseSource) -> tuple[str, Any, Origin]:
    """The case's kind, its record in SI units, and its origin."""
    if isinstance(source, Mapping):
        keys = dict(source)
        origin = Origin("case", Path(), Notation(_values(keys)), [])
    else:
        path = Path(source)
        keys = _parse(read_bytes(path, limits.CASE_BYTES), str(path))
        origin = Origin(str(path), path.parent, Notation(_values(keys)), [path.absolute()])
    _check_format(keys.pop("format", FORMAT), origin)
    kind = _pop_kind(keys, origin)
    try:
        return kind, validated(part(kind, "keys").Case, keys, Reading(origin.notation)), origin
    except Fault as fault:
        lines = (str(origin.refusal(key, problem)) for key, problem in fault.args)
        raise CaseError("\n".join(lines)) from None


def _parse(data: bytes, name: str) -> dict[str, Any]:
    if data.startswith(b"PK\x03\x04"):
        raise CaseError(
            f"{name} is a workbook or an archive; give the TOML case file that names it"
        )
    text, _ = decode(data, name)
    # TOML would read the \t of "yard\track.csv" as a tab, and refuse the \p of "yard\plan.csv".
    naming = rf"""\b(?:{"|".join(tables())})[ \t]*=[ \t]*"[^"\n]*\""""
    text = re.sub(naming, lambda found: re.sub(r"\\\\|\\(?!u[\da-fA-F]{4})", "/", found[0]), text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        at = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(at[1]) - 1] if at else text.rstrip().rpartition("\n")[2]
        raise CaseError(
            f"{name} is not valid TOML: {error}: {quoted(line)}. Write each key once, with plain "
            'spaces and straight quotes, as in mass = "80 t" or friction = 0.17'
        ) from None


def _values(keys: Mapping[str, Any], depth: int = 3) -> Iterator[Any]:
    """Every value that may be a number, and so may show the case's decimal mark."""
    for key, value in keys.items():
        for each in value[:ROWS] if isinstance(value, list | tuple) else [value]:
            if isinstance(each, Mapping):
                yield from _values(each, depth - 1) if depth else ()
            elif key != "name" and key not in tables():
                yield each


def _check_format(version: Any, origin: Origin) -> None:
    if str(version) in (str(FORMAT), f"{FORMAT}.0"):
        return
    if type(version) is int and version > FORMAT:
        raise origin.refusal(
            "format",
            f"the case is in format {version}, but this wagonmech reads only format "
            f"{FORMAT}; install a later wagonmech",
        )
    raise origin.refusal("format", f"{quoted(version)} is no format; write {FORMAT}")


def _pop_kind(keys: dict[str, Any], origin: Origin) -> str:
    if "kind" not in keys:
        stray = next((key for key in keys if suggestion(str(key), ["kind"]) != "."), None)
        cause = f"it is missing, or misspelt as {quoted(stray)}" if stray else "it is missing"
        *first, last = (f'"{kind}"' for kind in KINDS)
        raise origin.refusal("kind", f"{cause}; begin with kind = {', '.join(first)} or {last}")
    written = keys.pop("kind")
    kind = str(written).strip().casefold()
    if kind not in KINDS:
        raise origin.refusal("kind", not_known(written, KINDS))
    return kind
