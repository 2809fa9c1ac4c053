"""From a case file, or a mapping of the same keys, to a checked case."""

import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from wagonmech.cases import limits, schema
from wagonmech.cases.errors import CaseError, not_known, quoted, suggestion
from wagonmech.cases.files import decode, read_bytes
from wagonmech.cases.numerals import Notation
from wagonmech.cases.records import Fault, R, validated
from wagonmech.cases.tables import Table, read_file, read_rows
from wagonmech.cases.values import Reading

CaseSource = str | os.PathLike[str] | Mapping[str, Any]

_TABLE_NAME = re.compile(rf"""\b(?:{"|".join(schema.TABLES)})[ \t]*=[ \t]*"[^"\n]*\"""")
_NOT_NUMBERS = {*schema.TABLES, "name"}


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
            data = read_bytes(path, limits.TABLE_BYTES)
        except CaseError as error:
            raise self.refusal(key, error) from None
        return read_file(data, str(path), key.rpartition(".")[2], record, self.warnings)


def load(source: CaseSource) -> tuple[str, Any, Origin]:
    """The case's kind, its record in SI units, and its origin."""
    if isinstance(source, Mapping):
        keys = dict(source)
        origin = Origin("case", Path(), Notation(_values(keys)), [])
    else:
        path = Path(source)
        keys = _parse(read_bytes(path, limits.CASE_BYTES), str(path))
        origin = Origin(str(path), path.parent, Notation(_values(keys)), [path.absolute()])
    _check_format(keys.pop("format", schema.FORMAT), origin)
    kind = _pop_kind(keys, origin)
    try:
        return kind, validated(schema.KINDS[kind], keys, Reading(origin.notation)), origin
    except Fault as fault:
        lines = (str(origin.refusal(key, problem)) for key, problem in fault.problems)
        raise CaseError("\n".join(lines)) from None


def _parse(data: bytes, name: str) -> dict[str, Any]:
    if data.startswith(b"PK\x03\x04"):
        raise CaseError(
            f"{name} is a workbook or an archive; give the TOML case file that names it"
        )
    text, _ = decode(data, name)
    # TOML would read the \t of "yard\track.csv" as a tab, and refuse the \p of "yard\plan.csv".
    text = _TABLE_NAME.sub(lambda found: re.sub(r"\\\\|\\(?!u[\da-fA-F]{4})", "/", found[0]), text)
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
        for each in value[: limits.ROWS] if isinstance(value, list | tuple) else [value]:
            if isinstance(each, Mapping):
                yield from _values(each, depth - 1) if depth else ()
            elif key not in _NOT_NUMBERS:
                yield each


def _check_format(version: Any, origin: Origin) -> None:
    if str(version) in (str(schema.FORMAT), f"{schema.FORMAT}.0"):
        return
    if type(version) is int and version > schema.FORMAT:
        raise origin.refusal(
            "format",
            f"the case is in format {version}, but this wagonmech reads only format "
            f"{schema.FORMAT}; install a later wagonmech",
        )
    raise origin.refusal("format", f"{quoted(version)} is no format; write {schema.FORMAT}")


def _pop_kind(keys: dict[str, Any], origin: Origin) -> str:
    if "kind" not in keys:
        stray = next((key for key in keys if suggestion(str(key), ["kind"]) != "."), None)
        cause = f"it is missing, or misspelt as {quoted(stray)}" if stray else "it is missing"
        raise origin.refusal("kind", f'{cause}; begin with kind = "roll", "secure" or "train"')
    written = keys.pop("kind")
    kind = str(written).strip().casefold()
    if kind not in schema.KINDS:
        raise origin.refusal("kind", not_known(written, schema.KINDS))
    return kind
