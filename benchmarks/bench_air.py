"""What the air brake costs: beside the typed brake, in a longer train, and in a run without it.

The last is timed against the release before the air brake, which git unpacks into ``_build``. Each
version runs in a process of its own, and the two take turns.
"""

import io
import os
import subprocess
import sys
import tarfile
from dataclasses import replace
from functools import partial
from pathlib import Path

from timing import record, seconds

from wagonmech import train
from wagonmech.track import Section

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "11465d9"
TURNS = 15


def stop(wagons: int) -> train.Scenario:
    """A stop with the typed brake. The joints are soft, so the train's own steps are few."""
    return train.Scenario(
        consist=[train.Vehicle(100e3, 12.5, block_force=40e3)] * wagons,
        profile=[Section(50e3, 0)],
        position=40e3,
        coupler=train.Coupler(50e6, slack=0.01, damping=500e3),
        speed=20,
        duration=120,
        brake=train.Brake(0, 250, train.linear_build_up(15)),
    )


def with_air() -> dict[str, str]:
    """The dearest of three ways of driving, against the typed brake and ten times the wagons."""
    schedules = ([(0, 0, True)], [(0, 50e3), (20, 140e3)], [(0, 100e3), (40, 0)])
    costs, growths = [], []
    for schedule in schedules:
        brake = train.AirBrake(600e3, [train.Command(*row) for row in schedule])
        short, long = (replace(stop(n), brake=None, air_brake=brake) for n in (240, 2400))
        runs = [partial(train.simulate, each) for each in (stop(240), short, long)]
        typed, air = seconds(*runs[:2], repeats=TURNS)
        few, many = seconds(*runs[1:], repeats=4)
        costs.append(air / typed)
        growths.append(many / few)
    return {"cost": f"{max(costs):.2f}", "more_wagons": f"{max(growths):.1f}"}


def without_air() -> str:
    earlier = ROOT / "_build" / f"release-{RELEASE}"
    if not earlier.exists():
        try:
            packed = subprocess.check_output(["git", "archive", RELEASE, "src"], cwd=ROOT)
        except (OSError, subprocess.CalledProcessError):
            return "an unknown number of"  # this copy has no history
        with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
            archive.extractall(earlier, filter="data")
    with _worker(earlier) as then, _worker(ROOT) as today:
        turns = [(_turn(then), _turn(today)) for _ in range(2 * TURNS)]
    before, after = map(min, zip(*turns, strict=True))
    return f"{after / before:.2f}"


def _worker(root: Path) -> "subprocess.Popen[str]":
    return subprocess.Popen(
        [sys.executable, __file__, "serve"],
        env=os.environ | {"PYTHONPATH": str(root / "src")},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def _turn(worker: "subprocess.Popen[str]") -> float:
    print(file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def serve() -> None:
    assert Path(train.__file__).is_relative_to(os.environ["PYTHONPATH"])
    for _ in sys.stdin:
        print(*seconds(partial(train.simulate, stop(240)), repeats=1), flush=True)


if __name__ == "__main__":
    if sys.argv[1:] == ["serve"]:
        serve()
    else:
        record("air", **with_air(), unused=without_air())
