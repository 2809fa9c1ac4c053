"""Recompute the papers' printed results, and judge each by one rule."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from importlib import import_module
from types import SimpleNamespace
from typing import Any

import pint

from wagonmech.paper_files import Claim, PaperError, Verdict, load_paper, paper_inputs, paper_keys
from wagonmech.papers import Worksheet
from wagonmech.units import Q, from_si, to_si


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
    claims = load_paper(paper).claims
    given = vars(given_in_si(paper, inputs))
    exact = _fill_in(paper, claims, given, {})

    @cache
    def from_printed_steps() -> Worksheet:
        printed = {c.id: to_si(Q(float(c.printed), c.unit), c.unit, c.id) for c in claims}
        return _fill_in(paper, claims, given, printed)

    def row(claim: Claim) -> AuditRow:
        computed = from_si(exact.values[claim.id], claim.unit)
        verdict: Verdict
        if claim.id in exact.ranges:
            low, high = exact.ranges[claim.id]
            band = from_si(low, claim.unit), from_si(high, claim.unit)
            verdict = "underdetermined"
        else:
            band = None
            verdict = judge(
                claim.printed,
                computed.magnitude,
                lambda: from_si(from_printed_steps().values[claim.id], claim.unit).magnitude,
            )
        name = f"{paper}.{claim.id}"
        return AuditRow(name, claim.printed, claim.unit, computed, verdict, band, claim)

    return [row(claim) for claim in claims]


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


def _fill_in(
    paper: str, claims: list[Claim], given: Mapping[str, float], carried: Mapping[str, float]
) -> Worksheet:
    sheet = Worksheet(given, carried)
    import_module(f"wagonmech.papers.{paper}").recompute(sheet)
    if unmatched := set(sheet.values) ^ {claim.id for claim in claims}:
        raise PaperError(
            f"{paper}.toml and {paper}.py do not both have: {', '.join(sorted(unmatched))}"
        )
    return sheet
