"""Share a costly result between the processes of one build or one run of the tests."""

import hashlib
import os
import pickle
from collections.abc import Callable
from contextlib import closing
from functools import wraps
from io import BytesIO
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def once_per_run(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Let the first process to ask compute the result; the others wait for it, and get a copy.

    Results lie in the folder that ``WAGONMECH_SHARED`` names. The book's commands make a new one
    for each run, so that no result outlives its code. Without that variable, nothing is kept.
    The arguments must decide the result, and both must be picklable.
    """

    @wraps(function)
    def shared(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        if not (folder := os.environ.get("WAGONMECH_SHARED")):
            return function(*args, **kwargs)
        import sqlite3

        pickler = pickle.Pickler(call := BytesIO())
        pickler.fast = True  # or the bytes would depend on which equal values are one object
        pickler.dump((function.__code__.co_filename, function.__qualname__, args, kwargs))
        path = os.path.join(folder, hashlib.sha256(call.getvalue()).hexdigest())
        # SQLite's lock works on every system, and ends with a process that dies.
        with closing(sqlite3.connect(path, timeout=86_400)) as store, store:
            store.execute("BEGIN EXCLUSIVE")
            store.execute("CREATE TABLE IF NOT EXISTS kept (result)")
            for (kept,) in store.execute("SELECT result FROM kept").fetchall():
                return pickle.loads(kept)
            result = function(*args, **kwargs)
            store.execute("INSERT INTO kept VALUES (?)", [pickle.dumps(result)])
            return result

    return shared
