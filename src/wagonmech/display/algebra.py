"""Show SymPy results, and assert that two routes led to the same one."""

import re

import sympy as sp
from IPython.display import display
from sympy.printing.latex import LatexPrinter

from wagonmech.laws import Law, all_laws


class _Printer(LatexPrinter):  # type: ignore[misc]
    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        # As by hand: what is added comes before what is taken away.
        terms = super()._as_ordered_terms(expr, order)
        return sorted(terms, key=lambda term: term.could_extract_minus_sign())


def latex(expr: sp.Basic) -> str:
    """An expression as the book typesets it."""
    return _Printer({"inv_trig_style": "full", "ln_notation": True}).doprint(expr)


def joined(*sides: sp.Basic | str) -> str:
    """``first = second = …`` in LaTeX. A side given as text is LaTeX already."""
    return " = ".join(side if isinstance(side, str) else latex(side) for side in sides)


def marked(source: str, label: str) -> str:
    """Displayed maths whose label, a LaTeX comment, is read by the site and hidden by Jupyter."""
    return f"$${source} % {label}\n$$" if label else f"$${source}$$"


def equation(*sides: sp.Basic | str, label: str = "") -> None:
    """Show ``first = second = …``. A side given as text is LaTeX, for naming a result.

    With a label that starts with ``eq-``, the site numbers it, and ``{eq}`label``` refers to it.
    """
    if label and not re.fullmatch(r"eq(-[a-z0-9]+)+", label):
        raise ValueError(f"an equation's label looks like 'eq-wind-speed', not {label!r}")
    display({"text/latex": marked(joined(*sides), label)}, raw=True)


def law_label(name: str) -> str:
    """The label of a law's equation: ``eq-slope-reduced-gravity`` for ``slope.reduced_gravity``."""
    return "eq-" + re.sub(r"[._]", "-", name).lower()


def assert_same(first: sp.Expr, second: sp.Expr) -> None:
    """Fail unless SymPy proves the two expressions equal."""
    difference = sp.sympify(first - second, strict=True)
    if sp.expand(difference) != 0 and (left := sp.simplify(difference)) != 0:
        raise AssertionError(f"the two expressions differ by {left}")


def assert_derived(law: Law, derived: sp.Expr) -> None:
    """Fail unless a chapter's result is the package's law; then show the law, numbered."""
    assert_same(derived, law.expr)
    labels = (law_label(name) for name, each in all_laws().items() if each is law)
    equation(law.symbol, law.expr, label=next(labels, ""))
