"""Recompute the papers' printed results, and judge each by one rule.

A result is underdetermined if an assumption moves it while the results before it are held still.
Later results take its printed value as an input. Any other result is reproduced if it rounds to
its printed digits. It is a rounding if it is within one unit of the last digit, or follows from
the printed results before it (all of them, or all but one), or from values that round to the
underdetermined ones. Otherwise it differs.
"""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from importlib import import_module
from types import SimpleNamespace
from typing import Any

import numpy as np
import pint

from wagonmech.paper_files import Claim, PaperError, Verdict, load_paper, paper_inputs, paper_keys
from wagonmech.papers import Worksheet
from wagonmech.units import Q, from_si, to_si

_Values = Mapping[str, float]

_STEPS = 5  # values tried across the range of an assumption


@dataclass(frozen=True)
class AuditRow:
    """One printed result beside its recomputed value."""

    id: str
    """The paper's key, a dot, and the result's name."""
    printed: str
    """The value as printed, as text so that its digits survive."""
    unit: str
    """The unit in which it is printed."""
    computed: "pint.Quantity[Any]"
    """Our value in that unit; for an underdetermined result, the nominal one."""
    verdict: Verdict
    """The rule's verdict, which is reproduced, rounding, differs or underdetermined."""
    range: "tuple[pint.Quantity[Any], pint.Quantity[Any]] | None"
    """For an underdetermined result, the low and high values under the stated assumptions."""
    _claim: Claim = field(repr=False)
    needs: tuple[str, ...] = ()
    """The assumptions that the audit found it to need. An ensemble's results list none."""

    @property
    def inside(self) -> bool | None:
        """Whether the printed value lies in ``range``, give or take its own rounding."""
        if self.range is None:
            return None
        low, high = (end.magnitude for end in self.range)
        return _within(min(max(float(self.printed), low), high), self.printed, 0.5)

    @property
    def changed(self) -> bool:
        """Whether the verdict, or ``inside``, is no longer what the book reports."""
        return (self.verdict, self.inside) != (self._claim.verdict, self._claim.inside)


def audit(paper: str | None = None, inputs: Mapping[str, Any] | None = None) -> list[AuditRow]:
    """Recompute and judge every printed result of one paper, or of all of them.

    Args:
        paper: A paper's key, such as ``"djabbarov"``.
        inputs: Quantities to use in place of that paper's inputs or of our assumptions, under
            the names in its data file. The rows then show which verdicts move.

    Example:
        >>> from wagonmech import audit
        >>> row = {row.id: row for row in audit("djabbarov")}["djabbarov.speed"]
        >>> print(row.printed, f"{row.computed:.2f~P}", row.verdict)
        6.06 6.61 m/s differs
    """
    if paper is None:
        if inputs:
            raise PaperError("name the paper whose inputs are to change")
        return [row for key in paper_keys() for row in audit(key)]
    workings = _Workings(paper, vars(given_in_si(paper, inputs)))
    return [workings.row(claim) for claim in workings.claims]


def claim_of(row: AuditRow) -> Claim:
    """What the paper's data file says of an audited result."""
    return row._claim


def given_in_si(paper: str, changes: Mapping[str, Any] | None = None) -> SimpleNamespace:
    """A paper's inputs and our assumptions as SI floats, with any changes made."""
    stated = paper_inputs(paper)
    if unknown := sorted(set(changes or {}) - set(stated)):
        raise PaperError(f"{paper} has no input {unknown[0]!r}; it has {', '.join(stated)}")
    merged = {**stated, **(changes or {})}
    return SimpleNamespace(
        **{name: float(to_si(merged[name], str(stated[name].units), name)) for name in stated}
    )


def judge(printed: str, computed: float, from_printed_steps: Callable[[], float]) -> Verdict:
    """The rule for a result whose inputs are all stated."""
    if _within(computed, printed, 0.5):
        return "reproduced"
    if _within(computed, printed, 1) or _within(from_printed_steps(), printed, 0.5):
        return "rounding"
    return "differs"


def decimals(printed: str) -> int:
    """How many digits follow the point."""
    return -int(Decimal(printed).as_tuple().exponent)


def _within(value: float, printed: str, last_digits: float) -> bool:
    # The hair's breadth keeps an exact tie from hanging on binary rounding.
    return bool(abs(value - float(printed)) * 10 ** decimals(printed) <= last_digits + 1e-9)


class _Workings:
    """One paper's module, run in each of the ways that the rule asks for. All values are in SI."""

    def __init__(self, key: str, given: _Values) -> None:
        paper = load_paper(key)
        self.key, self.given = key, given
        self.claims, self.assumptions = paper.claims, paper.assumptions
        self.recompute = import_module(f"wagonmech.papers.{key}").recompute
        self.printed = {claim.id: _printed_in_si(claim) for claim in self.claims}

        first = Worksheet(given, {})
        self.recompute(first)
        if unmatched := set(first.values) ^ set(self.printed):
            raise PaperError(
                f"{key}.toml and {key}.py do not both have: {', '.join(sorted(unmatched))}"
            )
        self.own_ranges = first.ranges
        self.needs = self._needs(first.values)
        self.taken = {name: self.printed[name] for name in (*self.own_ranges, *self.needs)}
        self.exact = dict(first.values)
        if self.taken and len(self.own_ranges) < len(self.claims):
            self.exact |= {n: v for n, v in self._run(self.taken).items() if n not in first.ranges}

    def row(self, claim: Claim) -> AuditRow:
        name, unit = claim.id, claim.unit
        computed = from_si(self.exact[name], unit)
        verdict: Verdict
        if name in self.taken:
            low, high = self.own_ranges.get(name) or self._range(name)
            verdict, band = "underdetermined", (from_si(low, unit), from_si(high, unit))
        else:
            band = None
            verdict = judge(
                claim.printed, computed.magnitude, lambda: from_si(self._nearest(name), unit).m
            )
        needs = self.needs.get(name, ())
        return AuditRow(
            f"{self.key}.{name}", claim.printed, unit, computed, verdict, band, claim, needs
        )

    def _run(self, carried: _Values, changes: _Values | None = None) -> _Values:
        sheet = Worksheet({**self.given, **(changes or {})}, carried)
        self.recompute(sheet)
        return sheet.values

    def _try(self, carried: _Values, changes: _Values | None = None) -> _Values:
        """As far as a run gets: a probe or a misprint may lead where the formulas do not hold."""
        sheet = Worksheet({**self.given, **(changes or {})}, carried)
        with suppress(Exception), np.errstate(all="ignore"):
            self.recompute(sheet)
        return sheet.values

    def _across(self, assumption: str) -> list[float]:
        """Values across an assumption's range; without a range, just its own."""
        value = self.given[assumption]
        low, high = (self.given.get(f"{assumption}_{end}", value) for end in ("low", "high"))
        return sorted({value, *np.linspace(low, high, _STEPS).tolist()})

    def _needs(self, nominal: _Values) -> dict[str, tuple[str, ...]]:
        """The assumptions that move each result while all the results before it are held still."""
        needs: dict[str, tuple[str, ...]] = {}
        results = [name for name in nominal if name not in self.own_ranges]
        for assumption in self.assumptions if results else ():
            value = self.given[assumption]
            # Large steps get past a rounding to whole wagons; the small one stays in bounds.
            probes = {*self._across(assumption), value / 2, value * 2 or 1.0, value * 0.999}
            runs = [self._try(nominal, {assumption: probe}) for probe in probes - {value}]
            for name in results:
                moved = [run[name] for run in runs if name in run]
                if not np.allclose(moved, nominal[name], rtol=1e-12, atol=0, equal_nan=True):
                    needs[name] = (*needs.get(name, ()), assumption)
        return needs

    def _range(self, name: str) -> tuple[float, float]:
        """Each assumption is varied alone; then all are set at their least, and at their most."""

        def value(changes: _Values) -> float:
            try:
                found = self._run(self.taken, changes)[name]
            except (ArithmeticError, ValueError) as error:
                raise PaperError(f"{self.key}.py fails at {changes}, in SI: {error}") from error
            if np.isnan(found):
                raise PaperError(f"{self.key}.{name} has no value at {changes}, in SI")
            return found

        alone = {a: {x: value({a: x}) for x in self._across(a)} for a in self.needs[name]}
        together = [
            value({a: pick(found, key=found.__getitem__) for a, found in alone.items()})
            for pick in (min, max)
        ]
        values = [*together, *(each for found in alone.values() for each in found.values())]
        return min(values), max(values)

    def _nearest(self, name: str) -> float:
        """The nearest to its printed value that the paper's own numbers bring a result."""
        printed, exact = self.printed[name], self.exact[name]
        shifts = [[run.get(name, exact) - exact for run in ends] for ends in self._unrounded]
        low, high = (exact + sum(pick(0, *each) for each in shifts) for pick in (min, max))
        found = [float(np.clip(printed, low, high))]
        found += [run.get(name, exact) for run in self._as_printed]
        return min(found, key=lambda value: np.nan_to_num(abs(value - printed), nan=np.inf))

    @cached_property
    def _as_printed(self) -> list[_Values]:
        """The runs that go on from all the printed results, and from all but one."""
        spared: Iterable[str | None] = [None, *(n for n in self.printed if n not in self.taken)]
        return [self._try({n: v for n, v in self.printed.items() if n != one}) for one in spared]

    @cached_property
    def _unrounded(self) -> list[list[_Values]]:
        """For each underdetermined result, the runs from the least and most that round to it."""
        return [
            [self._try(self.taken | {claim.id: _printed_in_si(claim, end)}) for end in (-0.5, 0.5)]
            for claim in self.claims
            if claim.id in self.taken
        ]


def _printed_in_si(claim: Claim, last_digits: float = 0.0) -> float:
    value = float(claim.printed) + last_digits * 10.0 ** -decimals(claim.printed)
    return float(to_si(Q(value, claim.unit), claim.unit, claim.id))
