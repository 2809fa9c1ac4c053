"""What makes the whole run quick. Nothing here changes what a test checks."""

from warm_kernels import collect_garbage_rarely, use_warm_kernels

collect_garbage_rarely()


def pytest_collection_modifyitems(items):
    # While one core spends long on a fork, the other compiles the kernels for both.
    items.sort(key=lambda item: item.path.name != "test_forking.py")
    if len({item.path for item in items if item.path.suffix == ".ipynb"}) > 2:
        use_warm_kernels()
