"""Compute a case of any kind, loading only that kind's model."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wagonmech.cases.loading import CaseSource, Origin, load, part
from wagonmech.reading.errors import CaseError, HeaderError, plain
from wagonmech.reading.records import Record
from wagonmech.reading.values import Source

_MOST_WARNINGS = 100


@dataclass(frozen=True)
class Report:
    """A computed case. Its text, tables and figures are made when they are asked for."""

    kind: str
    outcome: Any  # what the kind's own report and figure are made from
    results: dict[str, Any]  # the JSON object, in SI units; a history holds arrays
    inputs: list[Path]

    @property
    def units(self) -> dict[str, str]:
        """The unit of each dimensional result, at any depth, by its name."""
        return part(self.kind, "report").UNITS

    def text(self) -> str:
        return part(self.kind, "report").text(self.outcome)


def compute(source: CaseSource, *, progress: bool) -> Report:
    kind, case, origin = load(source)
    try:
        outcome = part(kind, "compute").compute(case, origin, progress)
    except HeaderError as error:
        faults = dict.fromkeys([str(error), *_header_faults(case, origin)])
        raise CaseError("\n".join(faults)) from None
    except CaseError:
        raise
    except ValueError as error:  # a model's refusal of the case as a whole, which names its cause
        raise CaseError(f"{origin.name}: {error}") from error
    warnings = [f"{origin.name}: {d}" for d in origin.notation.doubts.values()] + origin.warnings
    if len(warnings) > _MOST_WARNINGS:
        # The last are of the run as a whole, so it is the middle that gives way.
        warnings[_MOST_WARNINGS - 2 : -1] = [f"{len(warnings) - _MOST_WARNINGS + 1} more warnings"]
    results = {"kind": kind, **part(kind, "report").results(outcome)}
    return Report(kind, outcome, results | {"warnings": list(map(plain, warnings))}, origin.files)


def _header_faults(record: Record, origin: Origin, prefix: str = "") -> Iterator[str]:
    """Those of every table in a case, so that one run names all the columns to mend."""
    for key, given in record:
        value = record.value(key)
        if isinstance(given, Record):
            yield from _header_faults(given, origin, f"{key}.")
        elif isinstance(value, Source) and given is not None:
            try:
                origin.table(prefix + key, given, value.row)
            except HeaderError as error:
                yield str(error)
            except CaseError:
                continue
