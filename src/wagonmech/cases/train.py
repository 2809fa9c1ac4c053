"""The kind "train": a chain of vehicles."""

from typing import Any

import numpy as np
from tqdm import tqdm

from wagonmech import train
from wagonmech.cases import limits
from wagonmech.cases.loading import Origin
from wagonmech.cases.report import Report, Rows, aligned
from wagonmech.cases.scenarios import read_scenario
from wagonmech.cases.schema import TrainCase

_COARSE = 2  # times the solver's own step


def compute(case: TrainCase, origin: Origin, progress: bool) -> Report:
    scenario, names = read_scenario(case, origin)
    interval = 1 / case.sampling_rate if case.sampling_rate else None
    _check_plan(scenario, case.step, interval, origin)
    with tqdm(
        total=1.0,
        bar_format="{percentage:3.0f}% |{bar}| {elapsed}, {remaining} left",
        disable=None if progress else True,  # None shows it only on a terminal
        leave=False,
    ) as bar:
        outcome = train.simulate(
            scenario,
            step=case.step,
            sample_interval=interval,
            progress=lambda done: bar.update(min(done, 1.0) - bar.n),
        )

    if case.distance and outcome.time >= case.duration and abs(outcome.distance) < case.distance:
        origin.warnings.append(
            f"the duration ran out at {outcome.distance:.1f} m, short of the distance of "
            f"{case.distance:.1f} m; the train's speed is then {outcome.end_speed:z.2f} m/s"
        )

    peaks = zip(outcome.tension.tolist(), outcome.compression.tolist(), strict=True)
    report = Report(
        results={
            "time": outcome.time,
            "distance": outcome.distance,
            "max_speed": outcome.max_speed,
            "mean_speed": outcome.mean_speed,
            "end_speed": outcome.end_speed,
            "max_tension": outcome.max_tension,
            "max_compression": outcome.max_compression,
            "couplers": [{"max_tension": t, "max_compression": c} for t, c in peaks],
        },
        text=lambda: _text(outcome),
        tables={"couplers.csv": lambda: _couplers(outcome, names)},
        figures={"couplers.png": lambda: _peaks_figure(outcome)},
    )
    if history := outcome.history:
        kept = ("time", "position", "speed", "force")
        report.results["history"] = {name: getattr(history, name) for name in kept}
        report.tables["history.csv"] = lambda: _history(history)
        report.figures["history.png"] = lambda: _history_figure(history)
    return report


def _check_plan(
    scenario: train.Scenario, step: float | None, interval: float | None, origin: Origin
) -> None:
    def planned(key: str, **choices: float | None) -> train.Plan:
        try:
            return train.plan(scenario, **choices)
        except ValueError as error:
            advice = "" if key == "duration" else f"; write a smaller {key}, or leave it out"
            raise origin.refusal(key, f"{error}{advice}") from None

    own, chosen = planned("duration"), planned("step", step=step)
    if chosen.steps > limits.STEPS or chosen.vehicle_steps > limits.VEHICLE_STEPS:
        raise origin.refusal(
            "duration",
            f"{chosen.steps:.3g} steps of {chosen.step:.3g} s for {len(scenario.consist)} vehicles "
            f"pass the limit of {limits.STEPS:.0e} steps or {limits.VEHICLE_STEPS:.0e} "
            "vehicle-steps; shorten the run, or check the step, masses, stiffness and damping",
        )
    planned("sampling_rate", step=step, sample_interval=interval)
    if chosen.step > _COARSE * own.step:
        origin.warnings.append(
            f"the step of {chosen.step:.3g} s is stable, but may miss the peak forces; "
            f"without it the solver takes {own.step:.3g} s"
        )


def _peaks_figure(outcome: train.Outcome) -> Any:
    from wagonmech.plots.train_case import peaks_figure

    return peaks_figure(outcome)


def _history_figure(history: train.History) -> Any:
    from wagonmech.plots.train_case import history_figure

    return history_figure(history)


def _text(outcome: train.Outcome) -> str:
    def peak(name: str, forces: Any) -> tuple[str, str, str]:
        place = f", behind vehicle {forces.argmax() + 1}" if forces.any() else ""
        return f"Greatest {name}", f"{forces.max(initial=0) / 1000:.0f}", f"kN{place}"

    rows = [
        ("Time", f"{outcome.time:.1f}", "s"),
        ("Distance", f"{outcome.distance:.1f}", "m"),
        ("Greatest speed", f"{outcome.max_speed:.2f}", "m/s"),
        ("Mean speed", f"{outcome.mean_speed:z.2f}", "m/s"),
        ("End speed", f"{outcome.end_speed:z.2f}", "m/s"),
        peak("tension", outcome.tension),
        peak("compression", outcome.compression),
    ]
    return aligned(rows, [0, 2])


def _couplers(outcome: train.Outcome, names: list[str]) -> Rows:
    yield "behind_vehicle", "name", "max_tension [N]", "max_compression [N]"
    yield from zip(range(1, len(names)), names, outcome.tension, outcome.compression, strict=False)


def _history(history: train.History) -> Rows:
    blocks = {
        "position_{} [m]": history.position,
        "speed_{} [m/s]": history.speed,
        "force_{} [N]": history.force,
    }
    headers = [name.format(n + 1) for name, block in blocks.items() for n in range(block.shape[1])]
    yield ["time [s]", *headers]
    for row in np.column_stack((history.time, *blocks.values())):
        yield row.tolist()
