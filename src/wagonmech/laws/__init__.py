"""Each formula of the book once, as SymPy, with its conditions of validity."""

import pkgutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import Any

import sympy as sp

from wagonmech.constants import GRAVITY
from wagonmech.laws.symbols import NOTATION

__all__ = ["Law", "all_laws"]


@dataclass(frozen=True)
class Law:
    """``symbol = expr``, true under ``conditions``."""

    symbol: sp.Symbol
    expr: sp.Expr
    conditions: str

    @cached_property
    def arguments(self) -> dict[str, sp.Symbol]:
        """The symbols on the right-hand side, by variable name."""
        return dict(sorted((NOTATION[each].variable, each) for each in self.expr.free_symbols))

    @cached_property
    def _function(self) -> Callable[..., Any]:
        return sp.lambdify(list(self.arguments.values()), self.expr, "numpy", dummify=True)

    def check_arguments(self, names: Iterable[str]) -> None:
        """Refuse a call that misses a symbol or names one that the law lacks."""
        if set(names) != set(self.arguments):
            raise TypeError(
                f"the law for {NOTATION[self.symbol].variable} takes "
                f"{', '.join(self.arguments)}; it was given {', '.join(sorted(names)) or 'nothing'}"
            )

    def si(self, **values: Any) -> Any:
        """Evaluate on SI floats or arrays, named as variables. ``g`` defaults to 9.81."""
        if "g" in self.arguments:
            values.setdefault("g", GRAVITY)
        self.check_arguments(values)
        return self._function(*(values[name] for name in self.arguments))


def all_laws() -> dict[str, Law]:
    """Every law, under its name ``module.variable``."""
    found = {}
    for module in pkgutil.iter_modules(__path__):
        for name, value in vars(import_module(f"{__name__}.{module.name}")).items():
            if isinstance(value, Law):
                found[f"{module.name}.{name}"] = value
    return found
