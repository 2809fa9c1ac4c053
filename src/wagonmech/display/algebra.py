"""Show SymPy results, and assert that two routes led to the same one."""

import sympy as sp
from IPython.display import display

from wagonmech.laws import Law


def equation(*sides: sp.Basic | str) -> None:
    """Show ``first = second = …``. A side given as text is LaTeX, for naming a result."""
    latex = " = ".join(side if isinstance(side, str) else sp.latex(side) for side in sides)
    display({"text/latex": f"$${latex}$$"}, raw=True)


def assert_same(first: sp.Expr, second: sp.Expr) -> None:
    """Fail unless SymPy proves the two expressions equal."""
    difference = sp.sympify(first - second, strict=True)
    if sp.expand(difference) != 0 and (left := sp.simplify(difference)) != 0:
        raise AssertionError(f"the two expressions differ by {left}")


def assert_derived(law: Law, derived: sp.Expr) -> None:
    """Fail unless a chapter's result is the package's law; then show the law."""
    assert_same(derived, law.expr)
    equation(law.symbol, law.expr)
