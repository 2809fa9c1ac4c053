"""How the benchmarks measure time and memory."""

import time
import tracemalloc
from collections.abc import Callable
from typing import Any


def seconds(
    *calls: Callable[[], Any], repeats: int = 3, clock: Callable[[], float] = time.process_time
) -> list[float]:
    """Each call's least time. They take turns, so that the machine's noise falls on all alike."""
    least = [float("inf")] * len(calls)
    for _ in range(repeats):
        for index, call in enumerate(calls):
            start = clock()
            call()
            least[index] = min(least[index], clock() - start)
    return least


def memory(call: Callable[[], Any]) -> tuple[int, int]:
    """The bytes that a call's result keeps, and the most that it held at once, in this process."""
    tracemalloc.start()
    try:
        result = call()
        kept, peak = tracemalloc.get_traced_memory()
        del result
    finally:
        tracemalloc.stop()
    return kept, peak
