"""How long a reader waits for a command, start-up included, once the kernels are compiled."""

import subprocess
import sys
import time
from functools import partial

from timing import record, seconds


def wagonmech(*arguments: str) -> None:
    subprocess.run([sys.executable, "-m", "wagonmech", *arguments], check=True, capture_output=True)


def wait(*arguments: str, repeats: int) -> str:
    [least] = seconds(partial(wagonmech, *arguments), repeats=repeats, clock=time.perf_counter)
    return f"{least:.{int(least < 10)}f}"


if __name__ == "__main__":
    record(
        "commands",
        hump=wait("run", "examples/hump/case.toml", repeats=3),
        train=wait("run", "examples/train/case.toml", repeats=2),
        audit=wait("audit", repeats=1),
    )
