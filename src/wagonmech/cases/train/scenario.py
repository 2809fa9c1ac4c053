"""A train case and its tables as the solver's scenario, with each fault traced to its cell."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

from wagonmech import train
from wagonmech.cases import limits
from wagonmech.cases.loading import Origin
from wagonmech.cases.profiles import ProfileRow, read_profile
from wagonmech.cases.train import keys
from wagonmech.cases.train.air import read_air_brake
from wagonmech.reading.errors import CaseError, not_known
from wagonmech.reading.tables import Table
from wagonmech.reading.values import folded

_AS_GIVEN = {"position", "duration", "distance", "speed", "start", "curve_constant"}
_BUILT_IN = {"wagon": "вагон", "locomotive": "локомотив", "none": "нет"}


def read_scenario(case: keys.Case, origin: Origin) -> tuple[train.Scenario, list[str]]:
    """The scenario, and each vehicle's name."""
    consist = origin.table("consist", case.consist, keys.ConsistRow)
    vehicles = _vehicles(consist, case, origin)
    profile = read_profile(case.profile, origin)
    _warn_of_profile(profile.table, origin)
    if case.brake and case.air_brake:
        raise origin.refusal("air_brake", "it works the same blocks as [brake]; keep only one")
    if case.brake and not any(vehicle.block_force for vehicle in vehicles):
        origin.warnings.append(f"[brake] does nothing, as {consist.name} gives no block_force")
    if case.traction and all(vehicle.traction_delay is None for vehicle in vehicles):
        raise CaseError(
            f"{consist.name}, column traction_delay: [traction] needs a powered vehicle; "
            "give each one a traction_delay, which may be 0 s"
        )
    scenario = train.Scenario(
        consist=vehicles,
        profile=profile.sections,
        coupler=_coupler(case.coupler, len(vehicles), origin),
        shoe_friction=case.shoes.friction,
        mate_friction=case.shoes.mate_friction,
        brake=_brake(case.brake, origin) if case.brake else None,
        air_brake=read_air_brake(case.air_brake, vehicles, origin) if case.air_brake else None,
        traction=_traction(case.traction, origin) if case.traction else None,
        **case.model_dump(include=_AS_GIVEN),
    )
    return scenario, [row.name for row in consist.rows for _ in range(row.count)]


def _warn_of_profile(profile: Table[ProfileRow], origin: Origin) -> None:
    if "уклон" in profile.written.get("fall", "").casefold():
        origin.warnings.append(
            f"{profile.name}: «уклон» is read as fall, positive downhill; traction calculations "
            "count it positive uphill, so check the signs, then name the column fall or «спуск»"
        )
    yard_only = ("switches", "turn", "retarder", "exit_speed", "max_entry_speed")
    if unused := [c for c in yard_only if any(getattr(row, c) for row in profile.rows)]:
        origin.warnings.append(
            f"{profile.name}: these columns do not act on a train: {', '.join(unused)}; "
            "it feels only fall, vertical_radius and curve_radius"
        )


def _vehicles(
    consist: Table[keys.ConsistRow], case: keys.Case, origin: Origin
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


def _require_rising(table: Table[Any], column: str, first: int = 0) -> None:
    for before, after in pairwise(range(first, len(table.rows))):
        if getattr(table.rows[after], column) <= getattr(table.rows[before], column):
            problem = f"it must be greater than in row {table.numbers[before]}"
            raise table.refusal(after, column, f"{problem}; sort the rows, and remove repeats")


def _coupler(coupler: keys.Coupler | None, vehicles: int, origin: Origin) -> train.Coupler:
    if coupler:
        gear = None if coupler.gear is None else _gear(coupler.gear, origin)
        return train.Coupler(coupler.stiffness, coupler.slack, coupler.damping, gear)
    if vehicles > 1:
        raise origin.refusal("coupler", "it is missing; add a table [coupler] with stiffness")
    return train.Coupler(stiffness=1.0)  # a lone vehicle has no joint for it to act in


def _gear(source: Any, origin: Origin) -> train.Gear:
    table = origin.table("coupler.gear", source, keys.GearRow)
    for index, row in enumerate(table.rows):
        if row.unloading > row.loading:
            problem = "the gear would create energy; write a force no greater than loading"
            raise table.refusal(index, "unloading", problem)
    points = [(row.deflection, row.loading, row.unloading) for row in table.rows]
    # A drawn curve starts at the origin, and may jump from there to the preload.
    jump = len(points) > 1 and not any(points[0]) and points[1][0] == 0
    _require_rising(table, "deflection", first=jump)
    if points[0][0] > 0:
        if points[0][1] > 0:
            problem = "the force before it is not known; add a row at 0, with the preload or zeros"
            raise table.refusal(0, "deflection", problem)
        points.insert(0, (0.0, 0.0, 0.0))
    if points[-1][0] == 0:
        raise table.refusal(-1, "deflection", "the gear has no stroke; add a row at its end")
    return train.Gear(*zip(*points[jump:], strict=True))


def _brake(brake: keys.Brake, origin: Origin) -> train.Brake:
    if (brake.fill_time is None) == (brake.build_up is None):
        raise origin.refusal(
            "brake", 'give either a fill_time, such as "18 s", or a build_up table, but not both'
        )
    if brake.fill_time is not None:
        return train.Brake(brake.at, brake.wave_speed, train.linear_build_up(brake.fill_time))
    table = origin.table("brake.build_up", brake.build_up, keys.BuildUpRow)
    _require_rising(table, "time")
    shares = [row.share for row in table.rows]
    if max(shares) <= 0.01:
        origin.warnings.append(f"{table.name}: no share is above 1 %; the full force is 100 %")
    curve = train.Curve([row.time for row in table.rows], shares)
    return train.Brake(brake.at, brake.wave_speed, curve)


def _effort_curves(effort: Table[keys.EffortRow], origin: Origin) -> dict[int, train.Curve]:
    forces: dict[int, dict[float, float]] = defaultdict(dict)
    for index, row in enumerate(effort.rows):
        if forces[row.notch].setdefault(row.speed, row.force) != row.force:
            problem = f"notch {row.notch} has another force at this speed; keep only one"
            raise effort.refusal(index, "speed", problem)
    for notch, curve in forces.items():
        if list(curve) not in (sorted(curve), sorted(curve, reverse=True)):
            origin.warnings.append(
                f"{effort.name}: the speeds of notch {notch} are out of order, and were sorted; "
                "check that none is mistyped"
            )
    return {
        notch: train.Curve(*zip(*sorted(curve.items()), strict=True))
        for notch, curve in forces.items()
    }


def _traction(traction: keys.Traction, origin: Origin) -> train.Traction:
    effort = origin.table("traction.effort", traction.effort, keys.EffortRow)
    curves = _effort_curves(effort, origin)
    schedule = origin.table("traction.schedule", traction.schedule, keys.ScheduleRow)
    _require_rising(schedule, "time")
    for index, change in enumerate(schedule.rows):
        if change.notch and change.notch not in curves:
            problem = f"{effort.name} has no notch {change.notch}; add it there, or write another"
            raise schedule.refusal(index, "notch", problem)
    return train.Traction(curves, [(row.time, row.notch) for row in schedule.rows], traction.lag)
