"""Imports run one way: edges, papers, models, laws."""

import ast

import pytest
from repository import ROOT

PACKAGE = ROOT / "src" / "wagonmech"
LAYERS = [
    {"constants"},
    {"laws"},
    {"ensembles", "published", "rolling", "securing", "track", "train"},
    {"papers"},
]
EDGE_LIBRARIES = {
    "IPython",
    "csv",
    "matplotlib",
    "openpyxl",
    "pint",
    "plotly",
    "pydantic",
    "tomllib",
}


def layer(name):
    return next((depth for depth, names in enumerate(LAYERS) if name in names), len(LAYERS))


def part(path):
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


def imported(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize(
    "path",
    [path for path in sorted(PACKAGE.rglob("*.py")) if layer(part(path)) < len(LAYERS)],
    ids=lambda path: str(path.relative_to(PACKAGE)),
)
def test_an_inner_module_knows_nothing_of_the_layers_around_it(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    for library, *rest in imported(tree):
        assert library not in EDGE_LIBRARIES
        if library == "wagonmech":
            assert layer(rest[0]) <= layer(part(path)), rest
    calls = {ast.unparse(node.func) for node in ast.walk(tree) if isinstance(node, ast.Call)}
    assert not calls & {"print", "open"}
