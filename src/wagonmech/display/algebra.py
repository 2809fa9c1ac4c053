"""Show SymPy results, and assert that two routes led to the same one."""

import sympy as sp
from IPython.display import display
from sympy.printing.latex import LatexPrinter

from wagonmech.laws import Law


class _Printer(LatexPrinter):  # type: ignore[misc]
    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        # As by hand: what is added comes before what is taken away.
        terms = super()._as_ordered_terms(expr, order)
        return sorted(terms, key=lambda term: term.could_extract_minus_sign())


def latex(expr: sp.Basic) -> str:
    """An expression as the book typesets it."""
    return _Printer({"inv_trig_style": "full", "ln_notation": True}).doprint(expr)


def equation(*sides: sp.Basic | str) -> None:
    """Show ``first = second = …``. A side given as text is LaTeX, for naming a result."""
    joined = " = ".join(side if isinstance(side, str) else latex(side) for side in sides)
    display({"text/latex": f"$${joined}$$"}, raw=True)


def assert_same(first: sp.Expr, second: sp.Expr) -> None:
    """Fail unless SymPy proves the two expressions equal."""
    difference = sp.sympify(first - second, strict=True)
    if sp.expand(difference) != 0 and (left := sp.simplify(difference)) != 0:
        raise AssertionError(f"the two expressions differ by {left}")


def assert_derived(law: Law, derived: sp.Expr) -> None:
    """Fail unless a chapter's result is the package's law; then show the law."""
    assert_same(derived, law.expr)
    equation(law.symbol, law.expr)
