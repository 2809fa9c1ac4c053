"""The dimension of a formula, worked out from those of its symbols."""

import sympy as sp

from wagonmech import Q
from wagonmech.laws.symbols import NOTATION


def dimension_of(expr):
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


def _shared_dimension(terms, whole):
    # Zero and infinity suit any dimension.
    found = {dimension_of(term) for term in terms if term not in (0, sp.oo, -sp.oo)}
    if len(found) != 1:
        raise ValueError(f"{whole} mixes the dimensions {sorted(map(str, found))}")
    return found.pop()
