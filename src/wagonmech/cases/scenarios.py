"""A train case and its tables as the solver's scenario, with each fault traced to its cell."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from wagonmech import train
from wagonmech.cases import limits, schema
from wagonmech.cases.errors import CaseError, not_known
from wagonmech.cases.loading import Origin
from wagonmech.cases.profiles import read_profile
from wagonmech.cases.tables import Table
from wagonmech.cases.values import folded

_BUILT_IN = {"wagon": "вагон", "locomotive": "локомотив", "none": "нет"}


def read_scenario(case: schema.TrainCase, origin: Origin) -> tuple[train.Scenario, list[str]]:
    """The scenario, and each vehicle's name."""
    consist = origin.table("consist", case.consist, schema.ConsistRow)
    vehicles = _vehicles(consist, case, origin)
    sections, profile = read_profile(case.profile, origin)
    _warn_of_profile(profile, origin)
    if case.brake and not any(vehicle.block_force for vehicle in vehicles):
        origin.warnings.append(f"[brake] does nothing, as {consist.name} gives no block_force")
    if case.traction and all(vehicle.traction_delay is None for vehicle in vehicles):
        raise CaseError(
            f"{consist.name}, column traction_delay: [traction] needs a powered vehicle; "
            "give each one a traction_delay, which may be 0 s"
        )
    coupler = case.coupler
    gear = None if coupler.gear is None else _gear(coupler.gear, origin)
    scenario = train.Scenario(
        consist=vehicles,
        profile=sections,
        position=case.position,
        coupler=train.Coupler(coupler.stiffness, coupler.slack, coupler.damping, gear),
        duration=case.duration,
        distance=case.distance,
        speed=case.speed,
        start=case.start,
        curve_constant=case.curve_constant,
        shoe_friction=case.shoes.friction,
        brake=_brake(case.brake, origin) if case.brake else None,
        traction=_traction(case.traction, origin) if case.traction else None,
    )
    return scenario, [row.name for row in consist.rows for _ in range(row.count)]


def _warn_of_profile(profile: Table[schema.ProfileRow], origin: Origin) -> None:
    if "уклон" in profile.written["fall"].casefold():
        origin.warnings.append(
            f"{profile.name}: «уклон» is read as fall, positive downhill; traction calculations "
            "count it positive uphill, so check the signs, then name the column fall or «спуск»"
        )
    yard_only = ("switches", "turn", "retarder", "exit_speed", "max_entry_speed")
    if unused := [c for c in yard_only if any(getattr(row, c) for row in profile.rows)]:
        origin.warnings.append(f"{profile.name}: a train ignores {', '.join(unused)}")


def _vehicles(
    consist: Table[schema.ConsistRow], case: schema.TrainCase, origin: Origin
) -> list[train.Vehicle]:
    own = {name: train.Resistance(**dict(terms)) for name, terms in case.resistance.items()}
    laws: dict[str, Any] = {russian: name for name, russian in _BUILT_IN.items()}
    laws |= {name: name for name in _BUILT_IN} | {folded(n): law for n, law in own.items()} | own
    vehicles: list[train.Vehicle] = []
    used = []
    for index, row in enumerate(consist.rows):
        if len(vehicles) + row.count > limits.VEHICLES:
            problem = f"the train passes the limit of {limits.VEHICLES} vehicles; shorten it"
            raise consist.refusal(index, "count", problem)
        law = laws.get(row.resistance) or laws.get(folded(row.resistance))
        if law is None:
            problem = not_known(row.resistance, [*_BUILT_IN, *own])
            raise consist.refusal(index, "resistance", f"{problem}; or add [resistance.NAME]")
        if row.shoes > 2 * row.axles:
            problem = f"each shoe needs a wheel; write {2 * row.axles} or fewer"
            raise consist.refusal(index, "shoes", problem)
        given = row.model_dump(exclude={"name", "count"})
        given |= {"rotating_mass": row.axles * row.rotating_mass, "resistance": law}
        vehicles += [train.Vehicle(**given)] * row.count
        used.append(law)
    origin.warnings += [
        f"no vehicle uses [resistance.{name}]; name it in the consist's resistance column"
        for name, law in own.items()
        if law not in used
    ]
    return vehicles


def _require_rising(table: Table[Any], column: str, indices: Iterable[int] | None = None) -> None:
    for before, after in pairwise(range(len(table.rows)) if indices is None else indices):
        if getattr(table.rows[after], column) <= getattr(table.rows[before], column):
            problem = f"it must be greater than in row {table.numbers[before]}"
            raise table.refusal(after, column, f"{problem}; sort the rows, and remove repeats")


def _gear(source: Any, origin: Origin) -> train.Gear:
    table = origin.table("coupler.gear", source, schema.GearRow)
    rows = table.rows
    if len(rows) < 2 or rows[0].deflection != 0:
        problem = "a gear runs from zero to its full stroke; give two rows or more, the first at 0"
        raise table.refusal(0, "deflection", problem)
    _require_rising(table, "deflection")
    for index, row in enumerate(rows):
        if row.unloading > row.loading:
            problem = "the gear would create energy; write a force no greater than loading"
            raise table.refusal(index, "unloading", problem)
    return train.Gear(*zip(*((r.deflection, r.loading, r.unloading) for r in rows), strict=True))


def _brake(brake: schema.Brake, origin: Origin) -> train.Brake:
    if (brake.fill_time is None) == (brake.build_up is None):
        raise origin.refusal(
            "brake", 'give either a fill_time, such as "18 s", or a build_up table, but not both'
        )
    if brake.fill_time is not None:
        return train.Brake(brake.at, brake.wave_speed, train.linear_build_up(brake.fill_time))
    table = origin.table("brake.build_up", brake.build_up, schema.BuildUpRow)
    _require_rising(table, "time")
    shares = [row.share for row in table.rows]
    if max(shares) <= 0.01:
        origin.warnings.append(f"{table.name}: no share is above 1 %; the full force is 100 %")
    curve = train.Curve([row.time for row in table.rows], shares)
    return train.Brake(brake.at, brake.wave_speed, curve)


def _traction(traction: schema.Traction, origin: Origin) -> train.Traction:
    effort = origin.table("traction.effort", traction.effort, schema.EffortRow)
    by_notch = defaultdict(list)
    for index, row in enumerate(effort.rows):
        by_notch[row.notch].append(index)
    curves = {}
    for notch, indices in by_notch.items():
        _require_rising(effort, "speed", indices)
        rows = [effort.rows[index] for index in indices]
        curves[notch] = train.Curve([row.speed for row in rows], [row.force for row in rows])
    schedule = origin.table("traction.schedule", traction.schedule, schema.ScheduleRow)
    _require_rising(schedule, "time")
    for index, change in enumerate(schedule.rows):
        if change.notch and change.notch not in curves:
            problem = f"{effort.name} has no notch {change.notch}; add it there, or write another"
            raise schedule.refusal(index, "notch", problem)
    return train.Traction(curves, [(row.time, row.notch) for row in schedule.rows], traction.lag)
