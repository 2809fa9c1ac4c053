"""The part [air_brake] of a train case: its keys, and the brake that they describe."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any

from wagonmech import train
from wagonmech.cases import limits
from wagonmech.cases.loading import Origin
from wagonmech.reading.errors import quoted
from wagonmech.reading.numerals import Notation
from wagonmech.reading.records import Record
from wagonmech.reading.tables import Table
from wagonmech.reading.unit_list import Unit
from wagonmech.reading.values import Flag, Measure, Number, Source, Value, folded

_YES = ("yes", "y", "true", "1", "x", "да", "истина")
_NO = ("no", "n", "false", "0", "нет", "ложь")
_TIME = Measure("10 s", 0, limits.DURATION)
_PORT = Measure("5 mm^2", 0.01, 10_000)
_VOLUME = Measure("50 L", 0.1, 2000)
_PLACE = Number("60", 2, limits.VEHICLES)


class _Yes(Value):
    """A mark in a table, as people and spreadsheets write it."""

    example = "yes"

    def read(self, value: Any, notation: Notation, header_unit: Unit | None) -> bool:
        word = str(value).strip().casefold().removesuffix(".0")
        if word not in _YES + _NO:
            raise ValueError(f"{quoted(value)} will not do; write yes, or leave it empty")
        return word in _YES


class _Place(Value):
    """A vehicle's number, or -1 for the last."""

    example = '"tail"'
    range = _PLACE.range

    def read(self, value: Any, notation: Notation, header_unit: Unit | None) -> float:
        if isinstance(value, str) and folded(value) in ("tail", "хвост"):
            return -1
        try:
            return _PLACE.read(value, notation, header_unit)
        except ValueError:
            advice = 'write "tail", or the number of a vehicle behind the first'
            raise ValueError(f"{quoted(value)} will not do; {advice}") from None


class CommandRow(Record):
    time: Annotated[float, _TIME, "время"]
    reduction: Annotated[
        float | None, Measure("50 kPa", 0, 10_000), "разрядка, снижение давления, ступень"
    ] = None
    emergency: Annotated[bool, _Yes(), "экстренное, экстренное торможение"] = False


class AirBrake(Record):
    """A key that is left out takes the model's default."""

    pressure: Annotated[float, Measure("500 kPa", 100, 1500)]
    schedule: Annotated[Any, Source(CommandRow)]
    second_valve: Annotated[int | None, _Place()] = None
    second_valve_delay: Annotated[float, _TIME] = 0.0
    second_valve_feeds: Annotated[bool, Flag()] = True
    bore: Annotated[float | None, Measure("32 mm", 10, 100)] = None
    friction: Annotated[float | None, Number("0.05", 0.01, 1, whole=False)] = None
    valve_area: Annotated[float | None, _PORT] = None
    service_rate: Annotated[float | None, Measure("20 kPa/s", 0.01, 1000)] = None
    reservoir_volume: Annotated[float | None, _VOLUME] = None
    cylinder_volume: Annotated[float | None, _VOLUME] = None
    swept_volume: Annotated[float | None, Measure("8 L", 0, 2000)] = None
    cylinder_limit: Annotated[float | None, Measure("400 kPa", 50, 1500)] = None
    filling_area: Annotated[float | None, _PORT] = None
    jump: Annotated[float | None, Measure("60 kPa", 0, 1500)] = None
    charging_area: Annotated[float | None, _PORT] = None
    sensitivity: Annotated[float | None, Measure("10 kPa", 1, 100)] = None
    local_venting: Annotated[float | None, Measure("35 kPa", 0, 200)] = None
    venting_area: Annotated[float | None, _PORT] = None
    emergency_area: Annotated[float | None, _PORT] = None
    emergency_delay: Annotated[float | None, Measure("0.1 s", 0, 10)] = None
    graduated: Annotated[bool, Flag()] = False


def read_air_brake(
    given: AirBrake, vehicles: Sequence[train.Vehicle], origin: Origin
) -> train.AirBrake:
    table = origin.table("air_brake.schedule", given.schedule, CommandRow)
    _check_schedule(table, given.pressure)
    commands = [train.Command(row.time, row.reduction or 0.0, row.emergency) for row in table.rows]
    valves = _valves(given, len(vehicles), origin)

    def own(names: set[str]) -> dict[str, Any]:
        return given.model_dump(include=names, exclude_none=True)

    try:
        unit = train.Distributor(**own(set(vars(train.Distributor()))))
        pipe = own({"bore", "friction", "valve_area", "service_rate"})
        brake = train.AirBrake(given.pressure, commands, valves, distributor=unit, **pipe)
    except ValueError as error:
        raise origin.refusal("air_brake", error) from None
    if not any(vehicle.block_force for vehicle in vehicles):
        origin.warnings.append("[air_brake] slows nothing, as the consist gives no block_force")
    origin.warnings += _surprises(table, unit)
    return brake


def _check_schedule(table: Table[CommandRow], pressure: float) -> None:
    for index, row in enumerate(table.rows):
        if index and row.time <= table.rows[index - 1].time:
            problem = f"it must be greater than in row {table.numbers[index - 1]}"
            raise table.refusal(index, "time", f"{problem}; sort the rows, and remove repeats")
        if row.reduction is None and not row.emergency:
            problem = "the row gives no command; write a reduction, 0 to release, or an emergency"
            raise table.refusal(index, "reduction", problem)
        if (row.reduction or 0) > pressure:
            problem = (
                f"{(row.reduction or 0) / 1e3:g} kPa is greater than the pipe's pressure of "
                f"{pressure / 1e3:g} kPa; write how far the pipe is to fall below that"
            )
            raise table.refusal(index, "reduction", problem)


def _valves(given: AirBrake, vehicles: int, origin: Origin) -> list[train.Valve]:
    if given.second_valve is None:
        for key in sorted({"second_valve_delay", "second_valve_feeds"} & given.model_fields_set):
            problem = 'there is no second valve; add second_valve = "tail", or a vehicle\'s number'
            raise origin.refusal(f"air_brake.{key}", problem)
        return []
    if given.second_valve > vehicles:
        problem = f'the train ends at vehicle {vehicles}; write a smaller number, or "tail"'
        raise origin.refusal("air_brake.second_valve", problem)
    place = max(given.second_valve - 1, -1)
    return [train.Valve(place, given.second_valve_delay, given.second_valve_feeds)]


def _surprises(table: Table[CommandRow], unit: train.Distributor) -> list[str]:
    """Warn of the first command of each kind that a distributor does not simply follow."""
    found: dict[str, int] = {}
    depths = [float("inf") if row.emergency else row.reduction or 0.0 for row in table.rows]
    for index, (before, depth) in enumerate(pairwise([0.0, *depths])):
        if 0 < depth < unit.local_venting:
            doubt = (
                f"a reduction below the local venting of {unit.local_venting / 1e3:g} kPa "
                "may not apply every brake, or may let some release by themselves"
            )
            found.setdefault(doubt, index)
        elif 0 < depth < before and not unit.graduated:
            doubt = (
                "this reduction is smaller than the last, and once the pipe rises past a reservoir "
                "that brake releases wholly; each reduction counts from the charged pressure"
            )
            found.setdefault(doubt, index)
    return [f"{table.place(index, 'reduction')}: {doubt}" for doubt, index in found.items()]
