"""The laws with units attached: check their dimensions, and evaluate them on quantities."""

from typing import Any

import pint
import sympy as sp

from wagonmech.constants import GRAVITY
from wagonmech.laws import Law
from wagonmech.laws.symbols import NOTATION
from wagonmech.units import Q, to_si


def evaluate(law: Law, **quantities: Any) -> "pint.Quantity[Any]":
    """Evaluate one of the book's laws on quantities with units.

    Args:
        law: A law from a module of ``wagonmech.laws``.
        **quantities: One for each of its symbols, under the variable name that the notation
            page gives. ``g`` is 9.81 m/s² unless given. Arrays are allowed.

    Returns:
        The result in SI units.

    Raises:
        TypeError: A symbol is missing or unknown, or a dimensional one is a bare number.
        pint.DimensionalityError: A quantity has the wrong dimension.

    Example:
        >>> from wagonmech import Q, evaluate
        >>> from wagonmech.laws import slope
        >>> result = evaluate(slope.reduced_gravity, M=Q(22, "t"), M_rot=Q(1680, "kg"))
        >>> print(f"{result:.3f~P}")
        9.114 m/s²
    """
    if "g" in law.arguments:
        quantities.setdefault("g", Q(GRAVITY, "m/s^2"))
    law.check_arguments(quantities)
    values = {
        name: to_si(quantities[name], NOTATION[symbol].unit, name)
        for name, symbol in law.arguments.items()
    }
    return Q(law.si(**values), NOTATION[law.symbol].unit)


def dimension_of(expr: sp.Expr) -> Any:
    """The dimension of an expression in the book's symbols; an error if its terms clash."""
    none = Q(1).dimensionality
    if expr.is_number:
        return none
    if expr.is_Symbol:
        return Q(1, NOTATION[expr].unit).dimensionality
    if expr.is_Mul:
        product = none
        for factor in expr.args:
            product *= dimension_of(factor)
        return product
    if expr.is_Pow and expr.exp.is_number:
        return dimension_of(expr.base) ** float(expr.exp)
    if isinstance(expr, sp.Piecewise):
        for _, condition in expr.args:
            for relation in condition.atoms(sp.core.relational.Relational):
                _shared_dimension(relation.args, relation)
        return _shared_dimension([value for value, _ in expr.args], expr)
    shared = _shared_dimension(expr.args, expr)
    if isinstance(expr, (sp.Add, sp.Abs, sp.Min, sp.Max)):
        return shared
    if shared != none and not isinstance(expr, (sp.sign, sp.atan2)):
        raise ValueError(f"the argument of {expr} has the dimension {shared}")
    return none


def _shared_dimension(terms: Any, whole: Any) -> Any:
    # Zero and infinity suit any dimension.
    found = {dimension_of(term) for term in terms if term not in (0, sp.oo, -sp.oo)}
    if len(found) != 1:
        raise ValueError(f"{whole} mixes the dimensions {sorted(map(str, found))}")
    return found.pop()
