"""What users' programs may rely on. Add to these lists; never take from them."""

import inspect
from pathlib import Path

import pytest

import wagonmech
from wagonmech.laws import all_laws

RELEASED_LAWS = Path(__file__).with_name("released_laws.txt").read_text(encoding="utf-8")


def test_the_public_names():
    assert wagonmech.__all__ == ["CaseError", "Q", "audit", "ensemble", "evaluate", "run"]
    assert all(callable(getattr(wagonmech, name)) for name in wagonmech.__all__)


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("audit", ["paper", "inputs"]),
        ("ensemble", ["model", "draw", "samples", "seed", "executor", "progress"]),
        ("evaluate", ["law", "quantities"]),
        ("run", ["case", "progress"]),
    ],
)
def test_a_function_keeps_its_parameters(name, parameters):
    found = list(inspect.signature(getattr(wagonmech, name)).parameters)
    assert found[: len(parameters)] == parameters


def test_each_law_keeps_its_name_and_variables():
    present = {" ".join([name, *law.arguments]) for name, law in all_laws().items()}
    assert set(RELEASED_LAWS.splitlines()) - present == set()
