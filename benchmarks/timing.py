"""How the benchmarks measure time and memory, and keep what they find."""

import json
import platform
import re
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any

import loky

RESULTS = Path(__file__).with_name("results.json")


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


def times(ratio: float) -> str:
    """A ratio to two digits, which is all that holds from run to run."""
    return f"{float(f'{ratio:.2g}'):,.{int(ratio < 9.95)}f}"


def record(benchmark: str, **figures: str) -> None:
    """Replace this benchmark's figures. A page shows one with ``{measured}`benchmark.name```."""
    results = json.loads(RESULTS.read_text(encoding="utf-8"))
    results[benchmark] = figures | {"machine": _machine()}
    draft = RESULTS.with_suffix(".draft")
    text = json.dumps(results, ensure_ascii=False, indent=2, sort_keys=True)
    draft.write_text(text + "\n", encoding="utf-8", newline="\n")
    draft.replace(RESULTS)
    for name, figure in results[benchmark].items():
        print(f"{benchmark}.{name}: {figure}")


def _machine() -> str:
    details = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", details.read_text() if details.exists() else "")
    processor = named[1] if named else platform.processor() or platform.machine()
    return f"{loky.cpu_count()} cores of {processor}, with Python {platform.python_version()}"
