"""What makes the whole run quick. Nothing here changes what a test checks."""

import gc

from warm_kernels import use_warm_kernels


def pytest_collection_modifyitems(items):
    # While one core spends long on a fork, the other compiles the kernels for both.
    # The first chapters are the lightest, so with them last the cores finish together.
    notebooks = sorted({item.path for item in items if item.path.suffix == ".ipynb"}, reverse=True)
    turn = {path: place for place, path in enumerate(notebooks, start=1)}
    items.sort(key=lambda item: turn.get(item.path, -(item.path.name == "test_forking.py")))
    if len(notebooks) > 2:
        use_warm_kernels(pictures=False)
    gc.freeze()  # pytest collects garbage several times as it ends
