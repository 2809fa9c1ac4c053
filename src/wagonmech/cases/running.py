"""Compute a case of any kind, loading only that kind's model."""

from dataclasses import replace
from importlib import import_module

from wagonmech.cases.errors import CaseError, plain
from wagonmech.cases.loading import CaseSource, load
from wagonmech.cases.report import Report

_MOST_WARNINGS = 100


def compute(source: CaseSource, *, progress: bool) -> Report:
    kind, case, origin = load(source)
    try:
        report: Report = import_module(f"wagonmech.cases.{kind}").compute(case, origin, progress)
    except CaseError:
        raise
    except ValueError as error:  # a model's refusal of the case as a whole, which names its cause
        raise CaseError(f"{origin.name}: {error}") from error
    warnings = [f"{origin.name}: {doubt}" for doubt in origin.notation.doubts] + origin.warnings
    if len(warnings) > _MOST_WARNINGS:
        # The last are of the run as a whole, so it is the middle that gives way.
        warnings[_MOST_WARNINGS - 2 : -1] = [f"{len(warnings) - _MOST_WARNINGS + 1} more warnings"]
    results = {"kind": kind, **report.results, "warnings": list(map(plain, warnings))}
    return replace(report, results=results, inputs=origin.files)
